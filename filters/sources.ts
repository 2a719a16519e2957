/** The source of the spreading, gathering and tensor filters. */
export const KOSLOFF = "Kosloff 2010, Fast image filters for depth of field post-processing";
/** The source of the sparse filters. */
export const SCHUSTER =
  "Schuster, Trettner and Kobbelt 2020, High-performance image filters via sparse approximations";
/** The source of the pyramids. */
export const KRAUS = "Kraus 2009, Quasi-convolution pyramidal blurring";
