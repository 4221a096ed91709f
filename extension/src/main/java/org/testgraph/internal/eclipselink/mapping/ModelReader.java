package org.testgraph.internal.eclipselink.mapping;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.spi.PersistenceUnitInfo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.databaseaccess.DatabasePlatform;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.jpa.EntityManagerFactoryProvider;
import org.eclipse.persistence.internal.jpa.EntityManagerSetupImpl;
import org.eclipse.persistence.internal.queries.MappedKeyMapContainerPolicy;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.attribute.ListGetters;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.settings.Audit;
import org.testgraph.internal.eclipselink.settings.Listeners;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Constraints;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Model;

/** Reads a session's descriptors into a {@link UnitMapping}. */
final class ModelReader {
  private static final int DEFAULT_LIMIT = 1_000_000;

  private static final String VALIDATION_GROUP = "jakarta.persistence.validation.group.";

  private final Audit audit = new Audit();
  private final AbstractSession session;
  private final @Nullable PersistenceUnitInfo unit;
  private final Map<Class<?>, EntityMapping> entities = new LinkedHashMap<>();
  private final AssociationReader associationReader;
  private final TableReader tables;
  private final LinkFieldsReader links;
  private final Map<String, List<Association>> declared = new HashMap<>();

  ModelReader(AbstractSession session) {
    this.session = session;
    // The mappings keep this function, so it must not hold on to the reader.
    Map<Class<?>, EntityMapping> all = entities;
    Function<ClassDescriptor, EntityMapping> byDescriptor =
        descriptor -> requireNonNull(all.get(descriptor.getJavaClass()));
    unit = unitOf(session);
    tables = new TableReader(session);
    links = new LinkFieldsReader(byDescriptor);
    associationReader =
        new AssociationReader(session, byDescriptor, new OptionalInXml(unit), tables);
    if (session.isBroker()) {
      throw new GraphException(
          "TestGraph does not support a composite persistence unit. Use an EntityManager of one of"
              + " its members.");
    }
    session.getDescriptors().values().stream()
        .filter(
            descriptor ->
                !descriptor.isDescriptorTypeAggregate() && !descriptor.isDescriptorForInterface())
        .distinct()
        .sorted(Comparator.comparing(ClassDescriptor::getJavaClassName))
        .forEach(
            descriptor -> {
              if (descriptor.hasTablePerMultitenantPolicy() || descriptor.isEISDescriptor()) {
                throw new GraphException(
                    "%s is mapped %s, which TestGraph does not support. Use the EntityManager for this unit."
                        .formatted(
                            descriptor.getJavaClass().getSimpleName(),
                            descriptor.isEISDescriptor()
                                ? "with @NoSql"
                                : "with a table for each tenant"));
              }
              entities.put(
                  descriptor.getJavaClass(), new EntityMapping(descriptor, session, byDescriptor));
            });
  }

  UnitMapping read() {
    entities.values().forEach(EntityMapping::acceptZeroUnlessIdIsNumber);
    Map<EntityMapping, List<Association>> associations = new LinkedHashMap<>();
    entities.values().forEach(entity -> associations.put(entity, associationsOf(entity)));
    Set<Object> keys = Identity.set();
    associations.values().stream()
        .flatMap(List::stream)
        .forEach(
            association -> {
              // An optional partner on a shared id cannot be relied on to give that id.
              if (association.keyAttributes() instanceof BasicKeyAttributes basics
                  && (!association.is(Association.Flag.SHARES_ID)
                      || association.is(Association.Flag.REQUIRED))) {
                basics.attributes().stream()
                    .filter(basic -> association.is(Association.Flag.REQUIRED) || basic.nullable())
                    .forEach(basic -> keys.add(basic.attribute().mapping()));
              }
            });
    Map<EntityType, EntityMapping> types = new LinkedHashMap<>();
    associations.forEach(
        (entity, own) -> {
          List<Attribute> attributes = new AttributeReader(entity, keys, tables, session).read();
          ClassDescriptor descriptor = entity.descriptor();
          types.put(
              new EntityType(
                  descriptor.getJavaClass(),
                  root(descriptor),
                  traits(entity, attributes),
                  tables.tables(entity, own, links),
                  attributes,
                  own,
                  UnknownMappings.of(entity)),
              entity);
        });
    return new UnitMapping(
        session,
        new Model(
            unit == null ? session.getName() : unit.getPersistenceUnitName(),
            limit(),
            types.keySet()),
        types,
        associationReader.mappings(),
        tables,
        batchingPlatform(),
        audit,
        entities.values().stream()
            .flatMap(entity -> entity.attributes().stream())
            .anyMatch(
                mapped ->
                    mapped.mapping() instanceof CollectionMapping many
                        && many.getContainerPolicy() instanceof MappedKeyMapContainerPolicy map
                        && map.getKeyMapping() instanceof AggregateObjectMapping));
  }

  /** An inherited mapping is read once, for the entity that declares it. */
  private List<Association> associationsOf(EntityMapping entity) {
    List<Association> associations = new ArrayList<>();
    for (MappedAttribute mapped : entity.attributes()) {
      ClassDescriptor declaring = entity.descriptor();
      while (declaring.isChildDescriptor()
          && ListGetters.mappings(declaring.getInheritancePolicy().getParentDescriptor()).stream()
              .anyMatch(m -> m == mapped.top())) {
        declaring = declaring.getInheritancePolicy().getParentDescriptor();
      }
      EntityMapping owner = requireNonNull(entities.get(declaring.getJavaClass()));
      associations.addAll(
          declared.computeIfAbsent(
              declaring.getJavaClassName() + "#" + mapped.name(),
              key -> associationReader.read(owner, mapped)));
    }
    return associations;
  }

  private Class<?> root(ClassDescriptor descriptor) {
    Class<?> root = descriptor.getJavaClass();
    for (Class<?> each = root;
        each != null && (descriptor.hasInheritance() || descriptor.hasTablePerClassPolicy());
        each = each.getSuperclass()) {
      root = entities.containsKey(each) ? each : root;
    }
    return root;
  }

  private Set<Trait> traits(EntityMapping entity, List<Attribute> attributes) {
    ClassDescriptor descriptor = entity.descriptor();
    boolean validated = descriptor.getEventManager().hasInternalEventListeners();
    Map<Trait, Boolean> facts =
        Map.of(
            Trait.GENERATED_ID,
            descriptor.usesSequenceNumbers() || isIdReturned(descriptor),
            Trait.ID_AFTER_INSERT,
            (descriptor.usesSequenceNumbers()
                    && descriptor.getSequence().shouldAcquireValueAfterInsert())
                || isIdReturned(descriptor),
            Trait.PERSIST_CALLBACKS,
            Listeners.hearPersist(audit, descriptor),
            Trait.VALIDATED_DELETES,
            validated && session.getProperty(VALIDATION_GROUP + "pre-remove") != null,
            Trait.VALIDATED_UPDATES,
            validated && mayConstrainLinks(entity, attributes),
            Trait.READ_ONLY,
            descriptor.shouldBeReadOnly()
                || session.isClassReadOnly(descriptor.getJavaClass(), descriptor));
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    facts.keySet().stream().filter(trait -> facts.getOrDefault(trait, false)).forEach(traits::add);
    return traits;
  }

  /** Constraints from XML, or in other groups than the default one, cannot be ruled out. */
  private boolean mayConstrainLinks(EntityMapping entity, List<Attribute> attributes) {
    Class<?> type = entity.descriptor().getJavaClass();
    Set<String> basics =
        attributes.stream()
            .map(attribute -> attribute.name().replaceFirst(".*\\.", ""))
            .collect(Collectors.toSet());
    return session.getProperty(VALIDATION_GROUP + "pre-update") != null
        || type.getResource("/META-INF/validation.xml") != null
        || Stream.concat(
                Stream.of(type), entity.attributes().stream().map(MappedAttribute::declaring))
            .distinct()
            .anyMatch(declaring -> Constraints.existBeyond(declaring, basics));
  }

  private static boolean isIdReturned(ClassDescriptor descriptor) {
    Collection<DatabaseField> returned =
        descriptor.hasReturningPolicy()
            ? descriptor.getReturningPolicy().getFieldsToMergeInsert()
            : null;
    return returned != null
        && descriptor.getPrimaryKeyFields().stream().anyMatch(returned::contains);
  }

  private static @Nullable PersistenceUnitInfo unitOf(AbstractSession session) {
    synchronized (EntityManagerFactoryProvider.emSetupImpls) {
      return EntityManagerFactoryProvider.emSetupImpls.values().stream()
          .filter(setup -> setup.getSession() == session)
          .map(EntityManagerSetupImpl::getPersistenceUnitInfo)
          .findAny()
          .orElse(null);
    }
  }

  private int limit() {
    Object value = session.getProperty(Model.LIMIT_PROPERTY);
    String text = value == null ? Integer.toString(DEFAULT_LIMIT) : value.toString().strip();
    if (!text.matches("0*[1-9]\\d{0,8}")) {
      throw new GraphException(
          "The unit property %s is '%s'. Set it to a whole number from 1 to 999999999."
              .formatted(Model.LIMIT_PROPERTY, text));
    }
    return Integer.parseInt(text);
  }

  /** A copy of the platform that writes in JDBC batches. */
  private DatabasePlatform batchingPlatform() {
    DatabasePlatform platform = (DatabasePlatform) session.getPlatform().clone();
    platform.setUsesBatchWriting(true);
    platform.setUsesJDBCBatchWriting(true);
    return platform;
  }
}
