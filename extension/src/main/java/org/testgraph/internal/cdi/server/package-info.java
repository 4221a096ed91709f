/**
 * Finds the EntityManager that a Jakarta EE server manages for a unit, in the caller's persistence
 * context.
 */
@NullMarked
package org.testgraph.internal.cdi.server;

import org.jspecify.annotations.NullMarked;
