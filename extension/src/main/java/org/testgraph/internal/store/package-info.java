/**
 * What the planners need from a persistence provider. A second provider implements this package.
 */
@NullMarked
package org.testgraph.internal.store;

import org.jspecify.annotations.NullMarked;
