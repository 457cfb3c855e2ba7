export interface BoxesWire {
  counts: number[];
}
