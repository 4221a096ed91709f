/** Reads Hibernate's mapping into the model, and tells which of its features allow work by id. */
@NullMarked
package org.testgraph.internal.hibernate.mapping;

import org.jspecify.annotations.NullMarked;
