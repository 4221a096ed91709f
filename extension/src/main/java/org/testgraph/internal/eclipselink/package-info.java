/**
 * The only code that knows EclipseLink. It reads the descriptors into the model, changes objects as
 * the provider would, and steers a unit of work's flush. {@code EclipseLink} is the way in.
 */
@NullMarked
package org.testgraph.internal.eclipselink;

import org.jspecify.annotations.NullMarked;
