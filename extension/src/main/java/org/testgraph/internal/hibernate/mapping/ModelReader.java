package org.testgraph.internal.hibernate.mapping;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hibernate.boot.Metadata;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.ToOne;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.Callbacks;
import org.testgraph.internal.hibernate.internals.Callbacks.Moment;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.SchemaCache;

/** Reads a unit's boot metadata into a {@link UnitMapping}. */
final class ModelReader {
  private final SessionFactoryImplementor factory;
  private final Metadata metadata;
  private final Map<String, EntityMapping> entities = new TreeMap<>();
  private final LinkTables links;
  private final TableReader tables;
  private final AssociationReader reader;
  private final Map<String, List<Association>> declared = new HashMap<>();

  ModelReader(SessionFactoryImplementor factory, Metadata metadata) {
    this.factory = factory;
    this.metadata = metadata;
    // The mappings keep this function, so it must not hold on to the reader.
    Map<String, EntityMapping> all = entities;
    Function<String, EntityMapping> byName =
        name -> {
          EntityMapping entity = all.get(name);
          if (entity == null) {
            throw new GraphException(
                "The entity %s has no class of its own, which TestGraph does not support. Use the EntityManager for this unit."
                    .formatted(name));
          }
          return entity;
        };
    links = new LinkTables(byName);
    tables = new TableReader(byName);
    reader = new AssociationReader(links);
    Names names = new Names(factory.getSqlStringGenerationContext());
    for (PersistentClass boot : metadata.getEntityBindings()) {
      // An entity with no class of its own is a map, such as an Envers audit entity. Envers's
      // revision entity has a class, but is not the application's.
      if (boot.getClassName() != null
          && boot.getClassName().equals(boot.getEntityName())
          && !boot.getClassName().startsWith("org.hibernate.")) {
        entities.put(boot.getEntityName(), new EntityMapping(boot, factory, names, byName));
      }
    }
    entities.values().forEach(EntityMapping::readKeyParts);
  }

  UnitMapping read() {
    Map<EntityMapping, List<Association>> associations = new LinkedHashMap<>();
    entities.values().forEach(entity -> associations.put(entity, associationsOf(entity)));
    Map<EntityType, EntityMapping> types = new LinkedHashMap<>();
    associations.forEach((entity, own) -> types.put(type(entity, own), entity));
    String name = UnitMapping.nameOf(factory);
    Map<String, Object> settings = factory.getProperties();
    Model model =
        new Model(
            name,
            Model.limitOf(settings.get(Model.LIMIT_PROPERTY)),
            HibernateProxies.ALL,
            types.keySet());
    List<String> spaces =
        metadata.collectTableMappings().stream()
            .map(table -> table.getQualifiedName(factory.getSqlStringGenerationContext()))
            .toList();
    SchemaCache schema = new SchemaCache(name, settings.get(SchemaCache.PROPERTY));
    List<Table> all = tables(table -> true);
    // Only an id generator has Hibernate put a first row into a table.
    List<Table> idSources =
        tables(table -> !table.getInitCommands(factory.getSqlStringGenerationContext()).isEmpty());
    return new UnitMapping(
        factory,
        model,
        types,
        reader.properties,
        schema,
        spaces,
        hasLargeObjects(),
        all,
        idSources);
  }

  private List<Table> tables(Predicate<org.hibernate.mapping.Table> wanted) {
    return metadata.collectTableMappings().stream()
        .filter(table -> table.isPhysicalTable() && wanted.test(table))
        .map(new Names(factory.getSqlStringGenerationContext())::table)
        .toList();
  }

  private boolean hasLargeObjects() {
    return factory.getJdbcServices().getDialect() instanceof PostgreSQLDialect
        && metadata.collectTableMappings().stream()
            .flatMap(table -> table.getColumns().stream())
            .anyMatch(
                column ->
                    column.getValue() instanceof BasicValue basic
                        && basic.getType() instanceof JdbcMapping jdbc
                        && jdbc.getJdbcType().isLob());
  }

  /** An inherited association is read once, unless each class has its column in its own table. */
  private List<Association> associationsOf(EntityMapping entity) {
    List<Association> associations = new ArrayList<>();
    for (MappedProperty property : entity.properties()) {
      PersistentClass declaring = entity.boot;
      boolean perClass =
          entity.isTablePerClass()
              && property.value() instanceof ToOne
              && entity.joinOf(property) == null;
      while (!perClass
          && declaring.getSuperclass() != null
          && has(declaring.getSuperclass(), property)) {
        declaring = declaring.getSuperclass();
      }
      EntityMapping owner = requireNonNull(entities.get(declaring.getEntityName()));
      associations.addAll(
          declared.computeIfAbsent(
              declaring.getEntityName() + "#" + property.name(),
              key -> reader.read(owner, owner.property(property.name()))));
    }
    return associations;
  }

  private boolean has(PersistentClass boot, MappedProperty property) {
    return requireNonNull(entities.get(boot.getEntityName())).properties().stream()
        .anyMatch(each -> each.name().equals(property.name()));
  }

  private EntityType type(EntityMapping entity, List<Association> associations) {
    List<Attribute> attributes = new AttributeReader(entity, filledBasics(entity)).read();
    return new EntityType(
        entity.javaType(),
        entity.boot.getRootClass().getMappedClass(),
        traits(entity, attributes),
        tables.tables(entity, associations),
        attributes,
        associations,
        UnknownMappings.of(entity, links));
  }

  private Set<String> filledBasics(EntityMapping entity) {
    Set<String> names = new HashSet<>();
    for (Association association : reader.properties.keySet()) {
      if (association.keyAttributes() instanceof BasicKeys basics
          && basics.holder.javaType().isAssignableFrom(entity.javaType())) {
        basics.filledBy(association).forEach(property -> names.add(property.name()));
      }
    }
    return names;
  }

  private Set<Trait> traits(EntityMapping entity, List<Attribute> attributes) {
    Set<Trait> traits = EnumSet.of(Trait.VERSIONS_FROM_ZERO);
    if (entity.generatesId()) {
      traits.add(Trait.GENERATED_ID);
    }
    if (entity.generatesId() && entity.persister().getGenerator().allowAssignedIdentifiers()) {
      traits.add(Trait.TAKES_GIVEN_ID);
    }
    if (entity.persister().getGenerator().generatedOnExecution()) {
      traits.add(Trait.ID_AFTER_INSERT);
    }
    if (new Callbacks(factory).has(entity.javaType(), Moment.PRE_PERSIST)) {
      traits.add(Trait.PERSIST_CALLBACKS);
    }
    if (entity.boot.getTable().isSubselect()) {
      traits.add(Trait.READ_ONLY);
    }
    if (Listeners.validate(factory)) {
      Stream<Class<?>> declaring = entity.properties().stream().map(MappedProperty::declaring);
      boolean bindsLinks = Annotations.mayBindLinks(entity.javaType(), declaring, attributes);
      traits.addAll(Trait.ofValidation(this::hasValidationGroups, bindsLinks));
    }
    return traits;
  }

  private boolean hasValidationGroups(String event) {
    return Stream.of("jakarta", "javax")
        .anyMatch(
            prefix ->
                factory
                    .getProperties()
                    .containsKey(prefix + ".persistence.validation.group." + event));
  }
}
