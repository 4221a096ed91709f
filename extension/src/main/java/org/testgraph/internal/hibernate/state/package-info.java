/** The persistence context, its changes and its caches. */
@NullMarked
package org.testgraph.internal.hibernate.state;

import org.jspecify.annotations.NullMarked;
