/** Views of {@code Changes}: the public {@code Plan}, its renderings, and the log. */
@NullMarked
package org.testgraph.internal.plan;

import org.jspecify.annotations.NullMarked;
