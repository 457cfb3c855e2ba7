export interface FacetWire {
  label: string;
}
