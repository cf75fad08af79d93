-- Text as it is searched: in lower case, with no accents or punctuation. It needs no extension, and
-- gives the same in every locale, which is why the letters that have no decomposition are listed.
create function pipeline.folded(words text) returns text language sql immutable parallel safe as $$
  select case when octet_length(words) = length(words)
    then regexp_replace(lower(words collate "C"), '[^a-z0-9 ]+', '', 'g')
    else regexp_replace(
      replace(replace(replace(replace(translate(
        lower(normalize(translate(words, '´`', ''), nfkd) collate "C"),
        'ØøŁłĐđÐðĦħıŊÆŒÞẞΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣςΤΥΦΧΨΩАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЄІҐ',
        'oollddddhhiŋæœþßαβγδεζηθικλμνξοπρσστυφχψωабвгдежзиклмнопрстуфхцчшщъыьэюяєіґ'),
        'æ', 'ae'), 'œ', 'oe'), 'þ', 'th'), 'ß', 'ss'),
      '[^a-z0-9 \u00c0-\u02af\u0370-\u1fff\u3040-\U0010ffff]+', '', 'g')
  end
$$;
