/** The implementation. Nothing here or below is public API; it may change in any release. */
@NullMarked
package org.testgraph.internal;

import org.jspecify.annotations.NullMarked;
