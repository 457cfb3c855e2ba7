"""`Rows`, the one interface to the data, and the filters that select among them."""
