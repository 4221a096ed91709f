/** The only code that knows EclipseLink. Calls come in through {@code EclipseLink}. */
@NullMarked
package org.testgraph.internal.eclipselink;

import org.jspecify.annotations.NullMarked;
