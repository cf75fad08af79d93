/** What a command says when the writer has asked a second person. */
export const awaiting = (id: number) =>
  `Nothing has changed yet: it waits for a second person, as approval ${id}. See \`fundline approvals list\`.`;
