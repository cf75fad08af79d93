-- Makes the payments of books that were kept in format 1, by reading their journal again. What went
-- on a schedule is taken as fact, so nothing is sent again; what no run had settled stays due.

create temporary table cash_row on commit drop as
with rules (tac, rule) as (
  select * from (values ('301', 'disburse'), ('302', 'disburse'), ('311', 'disburse-in-group'), ('320', 'return-check'), ('376', 'draw')) standard
  union
  select * from (
    select distinct on (after->>'tac') after->>'tac', replace(after->>'rule', 'disburse-finally', 'disburse')
    from pipeline.table_change where table_name = 'tacs' and after is not null order by after->>'tac', id desc) own)
select j.seq, rule, modifier, submission_id, line, batch, fund, allotment, program, region, area, project, document,
       pas.document_key(document) collate "C" as key, schedule, amount, disbursed, coalesce((other->>'fees')::bigint, 0) as fee, processed_on,
       case when rule = 'draw' then (details->>'letter_of_credit') || ':' || coalesce(details->>'category_a', '') else '' end as letter,
       rule = 'return-check' or modifier = 'R' and rule <> 'disburse-in-group' as undoes
from pas.journal j join rules using (tac)
where rule in ('disburse', 'disburse-in-group', 'return-check', 'draw') and amount > 0;

insert into pas.payment
select seq, case rule when 'disburse' then 'single' when 'draw' then 'draw' else 'grouped' end, submission_id, line, batch,
       fund, allotment, program, region, area, project, document, key, disbursed, fee, processed_on, schedule, letter, null,
       submission_id in (select * from pas.payment_request)
from cash_row where not undoes;
analyze pas.payment;

create temporary table turn_end on commit drop as select min(turn) as turn, last_seq from pas.commit group by last_seq;
create index on turn_end (last_seq);
create temporary table run_end on commit drop as select turn, max(last_seq) as last_seq from pas.commit group by turn;
create index on run_end (turn);

-- Each payment's figures so far, and the last journal row that had posted when a run settled it.
create temporary view standing as
select p.*, p.by_hand = '' and p.kind in ('single', 'grouped') as system, run_end.last_seq as settled_after,
       coalesce(i.schedule, p.by_hand) <> '' as issued, coalesce(i.fee, p.fee) as kept,
       opening * p.amount + m.charged as charged, opening * p.fee + m.fee as fee_left,
       opening * p.amount + m.gross - m.returned - m.moved - m.awaited as still_out, m.returned
from pas.payment p left join pas.schedule_item i on i.seq = p.id left join run_end using (turn),
  lateral (select (p.kind in ('single', 'grouped', 'draw'))::integer as opening) o,
  lateral (
    select coalesce(sum(charged), 0) as charged, coalesce(sum(fee), 0) as fee, coalesce(sum(gross), 0) as gross,
           coalesce(sum(returned), 0) as returned, coalesce(sum(moved), 0) as moved, coalesce(sum(awaited), 0) as awaited
    from pas.payment_move where payment = p.id) m;

do $$
declare
  r record;
  p record;
  at_turn integer;
  left_over bigint;
  fee_over bigint;
  part bigint;
  part_fee bigint;
  confirmed boolean;
begin
  for r in
    select * from cash_row
    where undoes or schedule <> '' and rule <> 'draw' and modifier = '' and key in (select key from cash_row where undoes)
    order by seq
  loop
    at_turn := (select turn from turn_end where last_seq >= r.seq order by last_seq limit 1);

    -- A payment by hand for just what was reversed with no cash back took over that charge.
    if not r.undoes then
      select * into p from standing s
      where id in (select payment from pas.payment_move where key = r.key) and kind <> 'draw' and still_out - charged = r.amount
        and (not system or settled_after < r.seq) and (kind <> 'unmatched' or (project, program) = (r.project, r.program))
      order by project = r.project desc, id desc limit 1;
      if found then
        update pas.payment set kind = 'moved', origin = coalesce(p.origin, p.id) where id = r.seq;
        insert into pas.payment_move (payment, key, kind, seq, turn, schedule, charged, fee, moved) values
          (p.id, r.key, 'move-out', r.seq, at_turn, r.schedule, 0, 0, r.amount),
          (r.seq, r.key, 'move-in', r.seq, at_turn, r.schedule, r.amount, r.fee, -r.amount);
      end if;
      continue;
    end if;

    left_over := r.amount;
    fee_over := -r.fee;
    confirmed := exists (select from pas.schedule where number = r.schedule and turn >= at_turn and record->>'confirmedOn' is not null);
    for p in
      select *, system and coalesce(settled_after >= r.seq, true) as due from standing s
      where (project, key, program) = (r.project, r.key, r.program) and id < r.seq and kind <> 'unmatched'
        and (fund = r.fund or r.fund like '%/M' and split_part(fund, '/', 1) = split_part(r.fund, '/', 1))
      order by document = r.document desc, r.schedule <> '' and by_hand <> '' desc, due desc, charged = r.amount desc, id desc
    loop
      if r.rule <> 'return-check' then
        part := least(left_over, p.charged);
        continue when part <= 0 or p.letter <> r.letter;
        part_fee := least(fee_over, p.fee_left);
        insert into pas.payment_move (payment, key, kind, seq, turn, schedule, charged, fee, gross, awaited)
        select p.id, r.key, 'reverse', r.seq, at_turn, r.schedule, -part, -part_fee,
               case when p.due or comes_back and at_once then -part else 0 end,
               case when comes_back and not at_once then part else 0 end
        from (select p.kind = 'draw' and p.by_hand = '' or r.schedule <> '' and not p.system and p.kind <> 'moved' as comes_back,
                     p.by_hand in ('', r.schedule) or confirmed as at_once) cash;
        fee_over := fee_over - part_fee;
      elsif r.modifier = '' then
        part := least(left_over, p.charged, p.still_out);
        continue when part <= 0 or p.due or not p.issued;
        insert into pas.payment_move (payment, key, kind, seq, turn, schedule, charged, returned)
        values (p.id, r.key, case when p.still_out - part <= p.kept then 'void' else 'return' end, r.seq, at_turn, r.schedule, -part, part);
      else
        part := least(left_over, p.returned);
        continue when part <= 0;
        insert into pas.payment_move (payment, key, kind, seq, turn, schedule, charged, returned)
        values (p.id, r.key, 'reissue', r.seq, at_turn, r.schedule, part, -part);
      end if;
      left_over := left_over - part;
    end loop;

    if left_over > 0 or fee_over > 0 then
      insert into pas.payment values (r.seq, 'unmatched', r.submission_id, r.line, r.batch, r.fund, r.allotment, r.program, r.region,
        r.area, r.project, r.document, r.key, left_over, 0, r.processed_on, r.schedule, '', null, false);
      part := sign(r.disbursed) * left_over;
      insert into pas.payment_move (payment, key, kind, seq, turn, schedule, charged, fee, gross)
      values (r.seq, r.key, 'reverse', r.seq, at_turn, r.schedule, part, -fee_over, case when r.rule = 'disburse' then 0 else part end);
    end if;
  end loop;
end $$;

-- Where a run netted a reversal otherwise, what it sent stands.
insert into pas.payment_move (payment, key, kind, seq, turn, gross)
select p.id, p.key, case when i.gross > due then 'forgo' else 'set-off' end, run_end.last_seq, i.turn, i.gross - due
from pas.schedule_item i join pas.payment p on p.id = i.seq join run_end using (turn)
  left join (select payment as id, sum(gross) as gross from pas.payment_move group by 1) m using (id),
  lateral (select p.amount + coalesce(m.gross, 0) as due) d
where i.gross <> due order by p.id;

-- A group whose offsets were left above its payments was settled with nothing sent, and nothing taken.
create temporary table untaken on commit drop as
select seq, least(-gross, greatest(owed - coalesce(sum(-gross) over (partition by payment_id order by seq rows between unbounded preceding and 1 preceding), 0), 0)) as amount
from (select seq, payment_id, gross, -sum(gross - fee) over (partition by payment_id) as owed from pas.schedule_item where schedule = '') items
where gross < 0 and owed > 0;
insert into pas.payment_move (payment, key, kind, seq, turn, gross)
select p.id, p.key, 'forgo', run_end.last_seq, i.turn, u.amount
from untaken u join pas.schedule_item i using (seq) join pas.payment p on p.id = seq join run_end using (turn) where u.amount > 0 order by seq;
alter table pas.schedule_item disable trigger append_only;
update pas.schedule_item i set gross = gross + u.amount from untaken u where u.seq = i.seq;
alter table pas.schedule_item enable trigger append_only;

drop view standing;

create trigger append_only before update or delete or truncate on pas.payment
  execute function pipeline.refuse_change();
create trigger append_only before update or delete or truncate on pas.payment_move
  execute function pipeline.refuse_change();
create trigger append_only before update or delete or truncate on pas.amendment
  execute function pipeline.refuse_change();
