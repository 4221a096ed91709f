/** The persistence context and the shared cache: what is managed, changed and cached. */
@NullMarked
package org.testgraph.internal.eclipselink.state;

import org.jspecify.annotations.NullMarked;
