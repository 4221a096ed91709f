/**
 * Saves any JPA entity graph and removes any entity correctly, with no change to the mapping. Start
 * at {@link org.testgraph.EntityPersister}.
 */
@NullMarked
package org.testgraph;

import org.jspecify.annotations.NullMarked;
