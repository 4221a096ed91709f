/**
 * Decides where work by id is the same as EclipseLink's own. {@code Audit} reads each setting, and
 * the resource {@code decisions.txt} says what it means.
 */
@NullMarked
package org.testgraph.internal.eclipselink.settings;

import org.jspecify.annotations.NullMarked;
