/**
 * The seam between planners and providers: what a planner may read, and the {@code Changes} that it
 * returns for a provider to write. A second provider implements this package.
 */
@NullMarked
package org.testgraph.internal.store;

import org.jspecify.annotations.NullMarked;
