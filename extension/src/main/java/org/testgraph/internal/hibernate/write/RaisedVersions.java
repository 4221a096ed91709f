package org.testgraph.internal.hibernate.write;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hibernate.engine.spi.EntityEntry;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.Step;

/**
 * Raises the versions that Hibernate would leave: of a merged root whose members change, and of a
 * member that its holder's removal unlinks.
 */
final class RaisedVersions {
  private final SessionStore store;
  private final IdentityHashMap<Object, Object> before = new IdentityHashMap<>(2);

  RaisedVersions(SessionStore store) {
    this.store = store;
  }

  /** Must come before any write, while the objects still have their changes. */
  void expectOfRoots(List<Step.RaiseRootVersion> roots) {
    for (Step.RaiseRootVersion step : roots) {
      if (step.always()
          || step.members().stream()
              .anyMatch(member -> member != step.root() && store.tracking().isChanged(member))) {
        note(step.root());
      }
    }
  }

  void expect(Deletes deletes) {
    for (Step.Unlink unlink : deletes.unlinks()) {
      if (unlink.kind() == Step.Unlink.Kind.TARGET_STAYS
          && unlink.association().storage() == Storage.TARGET_COLUMN) {
        for (LinkEnds link : unlink.links()) {
          Stream.ofNullable(store.context().find(link.target())).forEach(this::note);
        }
      }
    }
  }

  void note(Object entity) {
    EntityEntry entry = store.context().entry(entity);
    if (entry != null
        && entry.isExistsInDatabase()
        && entry.getPersister().isVersioned()
        && entry.isModifiableEntity()) {
      before.putIfAbsent(entity, entry.getVersion());
    }
  }

  void raise() {
    before.forEach(
        (entity, version) -> {
          EntityEntry entry = store.context().entry(entity);
          if (entry != null && Objects.equals(version, entry.getVersion())) {
            Attribute attribute = requireNonNull(store.model().typeOf(entity).version());
            store.journal().onUndo(() -> attribute.accessor().set(entity, version, new Journal()));
            store.evict(store.rowOf(entity));
            store.entries().raiseVersion(entity);
            MappedProperty.forgetChanges(entity);
            store.steering().state.caches().invalidateQueries(true);
          }
        });
  }
}
