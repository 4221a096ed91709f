/** Reads and writes the attributes of objects as EclipseLink would, woven or not. */
@NullMarked
package org.testgraph.internal.eclipselink.attribute;

import org.jspecify.annotations.NullMarked;
