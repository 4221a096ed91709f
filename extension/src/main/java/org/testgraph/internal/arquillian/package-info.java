/** Puts this library, and CDI, into the deployment of an Arquillian test that uses the library. */
@NullMarked
package org.testgraph.internal.arquillian;

import org.jspecify.annotations.NullMarked;
