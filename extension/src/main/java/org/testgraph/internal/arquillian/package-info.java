/** Puts this library, and CDI, into the deployment of an Arquillian test that injects from it. */
@NullMarked
package org.testgraph.internal.arquillian;

import org.jspecify.annotations.NullMarked;
