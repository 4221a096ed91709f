/** The public summary of what the planners decided, and its renderings. */
@NullMarked
package org.testgraph.internal.plan;

import org.jspecify.annotations.NullMarked;
