/** The portable extension, and the ways in which it finds an application's EntityManager. */
@NullMarked
package org.testgraph.internal.cdi;

import org.jspecify.annotations.NullMarked;
