package org.testgraph;

import org.testgraph.internal.eclipselink.RemoveListener;
import org.testgraph.internal.remove.PreRemovePlanner;

/**
 * Gives plain {@code em.remove(entity)} the rules of {@link EntityPersister#remove}, in place of a
 * hand-written {@code PreRemove} loop for each relationship.
 *
 * <pre>{@code
 * @Entity
 * @EntityListeners(PreRemoveHook.class)
 * public class Parent { ... }
 *
 * em.remove(parent);   // its children stay, with null
 * }</pre>
 *
 * <p>It goes on an entity, on a mapped superclass, or on the unit as a default listener, and needs
 * no CDI. It also acts on an entity that is reached by cascade or orphan removal. A blocked removal
 * throws {@link RemoveBlockedException} from {@code em.remove}, which marks the transaction for
 * rollback as any exception from a callback does.
 */
public class PreRemoveHook extends RemoveListener {

  /** Called by the persistence provider. */
  public PreRemoveHook() {
    super(PreRemovePlanner::new);
  }
}
