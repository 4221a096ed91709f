package org.testgraph.internal.hibernate.mapping;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Join;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.Callbacks.Moment;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.store.Shortcuts;

/** One call's answers on shortcuts, from the mapping, the listeners and the session's filters. */
public final class SessionShortcuts implements Shortcuts {
  private final UnitMapping mapping;
  private final EventSource session;
  private final Map<EntityType, Boolean> deletable = new HashMap<>();
  private @Nullable Listeners listeners;

  public SessionShortcuts(UnitMapping mapping, EventSource session) {
    this.mapping = mapping;
    this.session = session;
  }

  public Listeners listeners() {
    if (listeners == null) {
      listeners = new Listeners(session);
    }
    return listeners;
  }

  private Features of(EntityType type) {
    return mapping.entity(type).features;
  }

  @Override
  public boolean canUpdateById(EntityType type) {
    return of(type).plainUpdates()
        && !type.has(Trait.VALIDATED_UPDATES)
        && !listeners().hearUpdates
        && !listeners().hasCallback(type, Moment.PRE_UPDATE, Moment.POST_UPDATE);
  }

  @Override
  public boolean canDeleteById(EntityType type) {
    return of(type).plainVersion() && canDeleteByCondition(type);
  }

  @Override
  public boolean canDeleteByCondition(EntityType type) {
    return deletable.computeIfAbsent(
        type,
        each ->
            of(type).plainDeletes()
                && !type.has(Trait.VALIDATED_DELETES)
                && !listeners().hearDeletes
                && !listeners().hasCallback(type, Moment.PRE_REMOVE, Moment.POST_REMOVE)
                && type.tables().parts().keySet().stream()
                    .map(mapping.entity(type)::property)
                    .allMatch(part -> hasPlainRows(type, part)));
  }

  @Override
  public boolean canNullAhead(EntityType type) {
    return !of(type).ownUpdates();
  }

  /** Whether a link that an insert left out may be written without Hibernate's own update. */
  public boolean canLinkQuietly(EntityType type) {
    return !of(type).ownUpdates() && !listeners().hearUpdates;
  }

  @Override
  public boolean isSoftDeleted(EntityType type) {
    return of(type).softDeleted();
  }

  @Override
  public boolean keepsLastState(EntityType type) {
    return false;
  }

  @Override
  public boolean canWriteById(Association association) {
    if (association.storage() == Storage.TARGET_COLUMN) {
      // Listeners are no obstacle: the rows are loaded for them, and SQL finds nothing left to do.
      return hasUsualSql((Collection) mapping.property(association).value());
    }
    return association.plainKey() != null
        || hasPlainRows(mapping.model().type(association.owner()), mapping.property(association));
  }

  private boolean hasUsualSql(Collection many) {
    return !isRestricted(many)
        && many.getCustomSQLDelete() == null
        && many.getCustomSQLDeleteAll() == null
        && (many.isOneToMany() || !UnitMapping.isSoftDeleted(mapping.factory(), many));
  }

  /**
   * Whether SQL of our own may take out a property's join rows or elements, and no listener would
   * miss that.
   */
  public boolean hasPlainRows(EntityType owner, MappedProperty property) {
    return hasUsualSql(owner, property)
        && !(property.value() instanceof Collection
            ? listeners().hearCollections
            : listeners().hearUpdates);
  }

  /** Whether Hibernate takes out all of an owner's join rows or elements, with a plain DELETE. */
  public boolean hasUsualSql(EntityType owner, MappedProperty property) {
    if (property.value() instanceof Collection many) {
      return hasUsualSql(many);
    }
    Join join = mapping.entity(owner).joinOf(property);
    return join == null || join.getCustomSQLDelete() == null;
  }

  /**
   * Whether the collection leaves out rows that its keys lead to, beyond the rows that the members'
   * entity hides.
   */
  public boolean isRestricted(Collection many) {
    return hasOwnCondition(many, many.getWhere())
        || hasOwnCondition(many, many.getManyToManyWhere())
        || isEnabled(Features.namesOf(many.getFilters()))
        || isEnabled(Features.namesOf(many.getManyToManyFilters()));
  }

  /** Hibernate repeats the members' own restriction in each collection of them. */
  private boolean hasOwnCondition(Collection many, @Nullable String condition) {
    EntityType members = mapping.model().find(many.getElement().getType().getReturnedClass());
    return Features.isSet(condition)
        && (members == null || !Objects.equals(condition, mapping.entity(members).boot.getWhere()));
  }

  private boolean isEnabled(Set<String> filters) {
    return !filters.isEmpty()
        && !Collections.disjoint(
            filters, session.getLoadQueryInfluencers().getEnabledFilterNames());
  }

  @Override
  public boolean followsKeys(Association association) {
    return canReadKeys(association)
        && !hasFlaggedLinks(association)
        && !(association.plainKey() == null
            && mapping.property(association).value() instanceof Collection many
            && isRestricted(many));
  }

  @Override
  public boolean canReadKeys(Association association) {
    return association.table() != null;
  }

  @Override
  public boolean hidesRows(EntityType type) {
    return of(type).restricted() || isEnabled(of(type).filters());
  }

  @Override
  public boolean hasOwnFinder(EntityType type) {
    return mapping.entity(type).boot.getTable().isSubselect();
  }

  @Override
  public boolean isOutOfReach(EntityType type) {
    return false;
  }

  @Override
  public boolean hasFlaggedLinks(Association association) {
    Association owning =
        association.mappedBy() == null
            ? association
            : association.owningSide(mapping.model().type(association.target()));
    return owning != null
        && owning.storage() == Storage.JOIN_TABLE
        && mapping.property(owning).value() instanceof Collection many
        && UnitMapping.isSoftDeleted(mapping.factory(), many);
  }
}
