/**
 * Saves a graph. {@code PersistPlanner} lists the stages of a plan, {@code InsertOrder} decides the
 * order, and {@code Save} runs it.
 */
@NullMarked
package org.testgraph.internal.persist;

import org.jspecify.annotations.NullMarked;
