/**
 * Saves an edited aggregate. It copies state onto the managed objects, then leaves what is new to
 * the persist planner and what was dropped to the remove planner.
 */
@NullMarked
package org.testgraph.internal.merge;

import org.jspecify.annotations.NullMarked;
