package org.testgraph.internal.eclipselink.mapping;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.databaseaccess.DatabasePlatform;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.settings.Audit;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Switch;
import org.testgraph.internal.sql.catalog.SchemaCache;

/**
 * The model of a unit, with the descriptors and tables behind it. It lives in the session's
 * properties, so that it is read once and is gone when the factory is.
 */
public record UnitMapping(
    AbstractSession session,
    Model model,
    Map<EntityType, EntityMapping> entities,
    Map<Association, AssociationMapping> associations,
    TableReader tables,
    DatabasePlatform batchingPlatform,
    Audit audit,
    SchemaCache schema,
    boolean hasEmbeddableKeys) {

  private static final String PROPERTY = UnitMapping.class.getName();

  /** What is behind an association; a read-only view with no owning side may have no table. */
  public record AssociationMapping(MappedAttribute attribute, @Nullable LinkFields table) {}

  /**
   * Returns the session's mapping, which is read at the first call. A stored mapping may belong to
   * another session, if this factory was made from another factory's properties.
   */
  public static UnitMapping of(AbstractSession session) {
    if (session.getProperty(PROPERTY) instanceof UnitMapping known && known.session == session) {
      return known;
    }
    synchronized (session) {
      if (session.getProperty(PROPERTY) instanceof UnitMapping known && known.session == session) {
        return known;
      }
      Switch.check(session.getProperty(Switch.PROPERTY));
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

  public EntityMapping entity(EntityType type) {
    return requireNonNull(entities.get(type));
  }

  public EntityMapping entityOf(Object entity) {
    return entity(model.typeOf(entity));
  }

  public ClassDescriptor descriptor(EntityType type) {
    return entity(type).descriptor();
  }

  public ClassDescriptor descriptorOf(Object entity) {
    return entityOf(entity).descriptor();
  }

  public MappedAttribute attribute(Association association) {
    return requireNonNull(associations.get(association)).attribute();
  }

  public @Nullable LinkFields findTable(Association association) {
    return requireNonNull(associations.get(association)).table();
  }
}
