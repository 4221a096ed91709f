/** Runs {@code Changes} as one flush of a unit of work. Start at {@code FlushListener}. */
@NullMarked
package org.testgraph.internal.eclipselink.write;

import org.jspecify.annotations.NullMarked;
