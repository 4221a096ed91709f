/** Reads a session's descriptors into the model. Start at {@code ModelReader}. */
@NullMarked
package org.testgraph.internal.eclipselink.mapping;

import org.jspecify.annotations.NullMarked;
