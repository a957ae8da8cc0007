/** What the mesher's kernels and its TypeScript agree on. Both compile this file, so it holds plain constants only. */

/** Flags of a vertex. One with none is inside the part. */
export const ON_DOMAIN = 1;
/** On the level set or on a kept or start body. */
export const ON_FREE = 2;
export const ON_SEAM = ON_DOMAIN | ON_FREE;
export const ON_CREASE = 4;
export const ON_CORNER = 8;
/** An inner vertex that came to the surface when a pinch was opened. */
export const EXPOSED = 16;

/** The mark of an inner vertex of an element that warping took out of the angle bounds. */
export const CRAMPED = 1;
/** The mark of a vertex from which an edge may lead across the seam of the free surface and the CAD surface. */
export const AT_SEAM = 2;

/** Where a node is in relation to a patch. */
export const NEAR_PATCH = 1;
export const ON_PATCH = 2;

/** Each of a block's 128 nodes has a key for itself and for seven of its edges. */
export const KEYS_PER_BLOCK = 1024;
/** A block's own vertices are numbered in this many bits, which is more than they can need. */
export const VERTEX_BITS = 12;
export const MOST_VERTICES = 1 << VERTEX_BITS;
/** A free surface this near the domain's, in cells, is taken for it: an exported part lies on its design space. */
export const COINCIDENT = 0.005;

/** The dihedral angles that every mesh keeps to, in degrees. */
export const MIN_DIHEDRAL = 9.3;
export const MAX_DIHEDRAL = 161.7;
/** Edits must stay a little inside those, so that rounding to CAD coordinates cannot take them out. */
export const ACUTE = 1 / (1 - Math.cos(((MIN_DIHEDRAL + 0.1) * Math.PI) / 180));
export const OBTUSE = 1 / (1 + Math.cos(((MAX_DIHEDRAL - 0.1) * Math.PI) / 180));

/** The `angleQuality` that an edit of a finished mesh keeps. It lies just within 5° and 171°. */
export const REFINED_QUALITY = 0.29;
/** The most by which a CAD file's facets are rounded, in cells. A node is still found on its patch from twice as far. */
export const MOST_BULGE = 0.012;

/** What has become of a block in an update. One that is rebuilt may come out as it was. */
export const REBUILT = 1;
export const ALTERED = 2;

/** Bytes of the lists of the feature pass, or of the remesher. */
export const FEATURE_BYTES = 0x600000;
export const FEATURE_STAGES = 5;
/** Doubles for the bounds of one element's Jacobian. */
export const JACOBIAN_WORK = 104;
/** Integers for the boundary triangles at a vertex, two for each. */
export const FAN_ROOM = 512;
