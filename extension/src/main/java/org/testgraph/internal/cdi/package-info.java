/**
 * The portable extension and its beans. {@code EntityManagers} chooses among the subpackages' ways
 * to find an EntityManager.
 */
@NullMarked
package org.testgraph.internal.cdi;

import org.jspecify.annotations.NullMarked;
