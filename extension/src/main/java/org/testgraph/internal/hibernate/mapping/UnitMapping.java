package org.testgraph.internal.hibernate.mapping;

import static java.util.Objects.requireNonNull;

import jakarta.transaction.TransactionManager;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hibernate.boot.Metadata;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.transaction.jta.platform.spi.JtaPlatform;
import org.hibernate.mapping.Collection;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.resource.transaction.spi.TransactionCoordinatorBuilder;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Switch;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.SchemaCache;

/**
 * The model of a unit, with Hibernate's mappings behind it.
 *
 * @param spaces the names by which the query cache knows the unit's tables
 * @param hasLargeObjects whether the unit has PostgreSQL's large objects, which can be read only in
 *     a transaction
 * @param tables all tables of the unit, also those that no entity class maps, such as Envers's
 * @param idSources the tables that id generators count in
 */
public record UnitMapping(
    SessionFactoryImplementor factory,
    Model model,
    Map<EntityType, EntityMapping> entities,
    Map<Association, MappedProperty> properties,
    SchemaCache schema,
    List<String> spaces,
    boolean hasLargeObjects,
    List<Table> tables,
    List<Table> idSources) {
  public static UnitMapping read(SessionFactoryImplementor factory, Metadata metadata) {
    Switch.check(factory.getProperties().get(Switch.PROPERTY));
    return new ModelReader(factory, metadata).read();
  }

  public static String nameOf(SessionFactoryImplementor factory) {
    return Objects.toString(
        factory.getProperties().get("hibernate.persistenceUnitName"), "default");
  }

  public static boolean usesJta(SessionFactoryImplementor factory) {
    return factory.getServiceRegistry().requireService(TransactionCoordinatorBuilder.class).isJta();
  }

  /** The unit's transaction manager; null if the unit is resource-local. */
  public static @Nullable TransactionManager transactionManagerOf(
      SessionFactoryImplementor factory) {
    return usesJta(factory)
        ? factory
            .getServiceRegistry()
            .requireService(JtaPlatform.class)
            .retrieveTransactionManager()
        : null;
  }

  public EntityMapping entity(EntityType type) {
    return requireNonNull(entities.get(type));
  }

  public EntityMapping entityOf(Object entity) {
    return entity(model.typeOf(entity));
  }

  /** The property that is the association, or the collection whose entries have it. */
  public MappedProperty property(Association association) {
    return requireNonNull(properties.get(association));
  }

  public CollectionPersister persister(Collection many) {
    return factory.getMappingMetamodel().getCollectionDescriptor(many.getRole());
  }

  /** Whether the collection's rows are flagged, and not deleted. */
  public static boolean isSoftDeleted(SessionFactoryImplementor factory, Collection many) {
    return factory
            .getMappingMetamodel()
            .getCollectionDescriptor(many.getRole())
            .getAttributeMapping()
            .getSoftDeleteMapping()
        != null;
  }
}
