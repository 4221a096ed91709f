/**
 * Plans the save of a graph. {@code PersistPlanner} lists the stages of a plan, {@code InsertOrder}
 * decides the order, and {@code Save} readies the objects and gives the {@code Changes}.
 */
@NullMarked
package org.testgraph.internal.persist;

import org.jspecify.annotations.NullMarked;
