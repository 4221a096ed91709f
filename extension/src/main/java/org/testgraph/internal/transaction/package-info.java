/** Joins the caller's transaction, or runs one for a single call. */
@NullMarked
package org.testgraph.internal.transaction;

import org.jspecify.annotations.NullMarked;
