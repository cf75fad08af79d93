// What the simulator needs of TRACS beyond its `System`. No service or command imports this.

export { editGroup } from "./input/edit.ts";
export { type Group } from "./input/split.ts";
export { editTransmission } from "./input/transmission-edit.ts";
export { isFatal } from "./messages.ts";
export {
  type AuditedVersion,
  changedWithoutRight,
  paidOtherwise,
  paidTwice,
  replacedInPas,
  setOffBeyondDebt,
} from "./rules/audit.ts";
export { planPayments } from "./rules/payment.ts";
export { WHOLLY_SET_OFF } from "./rules/set-off.ts";
export { type SetOffs, type Version } from "./rules/voucher-file.ts";
export { tableFault, updateVouchers } from "./rules/vouchers.ts";
export { type ContractChange, contractHistory } from "./tables/contract-history.ts";
export { contracts, secondRows } from "./tables/contracts.ts";
