/**
 * Sparse filters from cross-relations (Sudhakar, Arberet, Gribonval and Vandergheynst, 2012). Where one source sounds
 * alone, x2 * a1 = x1 * a2. A <em>pair</em> is one array of a1's taps and then a2's. Start at {@link
 * io.sunder.estimate.sparse.SparseRecipe}.
 */
package io.sunder.estimate.sparse;
