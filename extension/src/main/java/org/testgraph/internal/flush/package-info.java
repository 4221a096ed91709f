/**
 * The planning that a flush of either provider needs: the order of its deletes and early inserts,
 * and the plans that wait for it.
 */
@NullMarked
package org.testgraph.internal.flush;

import org.jspecify.annotations.NullMarked;
