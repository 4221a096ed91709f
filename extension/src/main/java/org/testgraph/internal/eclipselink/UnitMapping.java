package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.settings.Audit;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;

/**
 * The model of a unit, with the descriptors and tables behind it. It lives in the session's
 * properties, so that it is read once and is gone when the factory is.
 */
record UnitMapping(
    AbstractSession session,
    Model model,
    Map<EntityType, EntityMapping> entities,
    Map<Association, AssociationMapping> associations,
    Batching batching,
    Audit audit,
    boolean hasEmbeddableKeys) {

  private static final String PROPERTY = UnitMapping.class.getName();

  /** What is behind an association; a read-only view with no owning side may have no table. */
  record AssociationMapping(MappedAttribute attribute, @Nullable LinkTable table) {}

  /** A factory that was made from the properties of another has that one's mapping at first. */
  static UnitMapping of(AbstractSession session) {
    if (session.getProperty(PROPERTY) instanceof UnitMapping known && known.session == session) {
      return known;
    }
    synchronized (session) {
      if (session.getProperty(PROPERTY) instanceof UnitMapping known && known.session == session) {
        return known;
      }
      UnitMapping mapping = new ModelReader(session).read();
      // Other threads read the properties without a lock, so they get a new map.
      Map<Object, Object> properties = new HashMap<>(session.getProperties());
      properties.put(PROPERTY, mapping);
      setProperties(session, properties);
      return mapping;
    }
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // the map's declared type differs between versions
  private static void setProperties(AbstractSession session, Map<Object, Object> properties) {
    session.setProperties((Map) properties);
  }

  EntityMapping entity(EntityType type) {
    return requireNonNull(entities.get(type));
  }

  EntityMapping entityOf(Object entity) {
    return entity(model.typeOf(entity));
  }

  /**
   * The join tables and collection tables whose rows belong to an entity, with their attributes.
   */
  List<AssociationMapping> parts(EntityType type) {
    EntityMapping entity = entity(type);
    LinkTables tables = new LinkTables(descriptor -> entity(model.type(descriptor.getJavaClass())));
    List<AssociationMapping> parts = new ArrayList<>();
    for (MappedAttribute attribute : entity.attributes()) {
      if (attribute.mapping() instanceof CollectionMapping elements
          && !AssociationReader.isBetweenEntities(elements)
          && !attribute.isReadOnly()) {
        parts.add(new AssociationMapping(attribute, tables.entries(entity, elements)));
      }
    }
    type.associations().stream()
        .filter(association -> association.storage() == Association.Storage.JOIN_TABLE)
        .map(associations::get)
        .forEach(parts::add);
    return parts;
  }

  MappedAttribute attribute(Association association) {
    return requireNonNull(associations.get(association)).attribute();
  }

  @Nullable LinkTable findTable(Association association) {
    return requireNonNull(associations.get(association)).table();
  }

  LinkTable table(Association association) {
    return requireNonNull(findTable(association));
  }

  /** The table of an association, seen from the row that has its foreign key, join row or entry. */
  LinkTable tableFromReferrer(Association association) {
    return association.storage() == Association.Storage.TARGET_COLUMN
        ? table(association).reversed()
        : table(association);
  }

  EntityType typeOf(LinkTable.End end) {
    return model.type(end.entity().descriptor().getJavaClass());
  }
}
