package org.testgraph.internal.model;

import java.util.List;
import org.testgraph.internal.model.table.KeyConstraint;

/**
 * A required foreign key to rows that cannot be made, such as those of a table that no entity maps,
 * or those that the constants of an enum name.
 *
 * @param attributes for each of its columns, the basic attribute that holds it
 */
public record Lookup(KeyConstraint constraint, List<Attribute> attributes) {}
