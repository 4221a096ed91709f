/**
 * Finds or opens the factory of a unit that no container manages, and keeps that factory's
 * persistence contexts.
 */
@NullMarked
package org.testgraph.internal.cdi.factory;

import org.jspecify.annotations.NullMarked;
