package org.testgraph.internal.eclipselink;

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
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorQueryManager;
import org.eclipse.persistence.descriptors.VersionLockingPolicy;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.jpa.EntityManagerFactoryProvider;
import org.eclipse.persistence.internal.jpa.EntityManagerSetupImpl;
import org.eclipse.persistence.internal.queries.MappedKeyMapContainerPolicy;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Constraints;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Model;

/** Reads a session's descriptors into a {@link Mapping}. */
final class ModelReader {
  private static final int DEFAULT_LIMIT = 1_000_000;

  private final AbstractSession session;
  private final @Nullable PersistenceUnitInfo unit;
  private final Map<Class<?>, EntityMapping> entities = new LinkedHashMap<>();
  private final AssociationReader associationReader;
  private final Map<String, List<Association>> declared = new HashMap<>();

  ModelReader(AbstractSession session) {
    this.session = session;
    // The mappings keep this function, so it must not hold on to the reader.
    Map<Class<?>, EntityMapping> all = entities;
    Function<ClassDescriptor, EntityMapping> byDescriptor =
        descriptor -> requireNonNull(all.get(descriptor.getJavaClass()));
    unit = unitOf(session);
    associationReader = new AssociationReader(session, byDescriptor, new Optionality(unit));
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

  Mapping read() {
    Map<EntityMapping, List<Association>> associations = new LinkedHashMap<>();
    entities.values().forEach(entity -> associations.put(entity, associationsOf(entity)));
    Set<Object> twins = Identity.set();
    associations.values().stream()
        .flatMap(List::stream)
        .forEach(
            association -> {
              // An optional partner on a shared id cannot be relied on to give that id.
              if (association.twins() instanceof BasicTwins basics
                  && (!association.is(Association.Flag.SHARES_ID)
                      || association.is(Association.Flag.REQUIRED))) {
                basics.twins().stream()
                    .filter(twin -> association.is(Association.Flag.REQUIRED) || twin.nullable())
                    .forEach(twin -> twins.add(twin.leaf().mapping()));
              }
            });
    Map<EntityType, EntityMapping> types = new LinkedHashMap<>();
    associations.forEach(
        (entity, own) -> {
          List<Attribute> attributes = new AttributeReader(entity, twins, session).read();
          ClassDescriptor descriptor = entity.descriptor();
          types.put(
              new EntityType(
                  descriptor.getJavaClass(),
                  root(descriptor),
                  traits(descriptor, attributes),
                  attributes,
                  own,
                  UnknownMappings.of(entity)),
              entity);
        });
    return new Mapping(
        session,
        new Model(
            unit == null ? session.getName() : unit.getPersistenceUnitName(),
            limit(),
            types.keySet()),
        types,
        associationReader.mappings(),
        new Batching(session),
        entities.values().stream()
            .flatMap(entity -> entity.leaves().stream())
            .anyMatch(
                leaf ->
                    leaf.mapping() instanceof CollectionMapping many
                        && many.getContainerPolicy() instanceof MappedKeyMapContainerPolicy map
                        && map.getKeyMapping() instanceof AggregateObjectMapping));
  }

  /** An inherited mapping is read once, for the entity that declares it. */
  private List<Association> associationsOf(EntityMapping entity) {
    List<Association> associations = new ArrayList<>();
    for (Leaf leaf : entity.leaves()) {
      ClassDescriptor declaring = entity.descriptor();
      while (declaring.isChildDescriptor()
          && Lists.mappings(declaring.getInheritancePolicy().getParentDescriptor()).stream()
              .anyMatch(m -> m == leaf.top())) {
        declaring = declaring.getInheritancePolicy().getParentDescriptor();
      }
      EntityMapping owner = requireNonNull(entities.get(declaring.getJavaClass()));
      associations.addAll(
          declared.computeIfAbsent(
              declaring.getJavaClassName() + "#" + leaf.name(),
              key -> associationReader.read(owner, leaf)));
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

  private Set<Trait> traits(ClassDescriptor descriptor, List<Attribute> attributes) {
    boolean audited =
        descriptor.getHistoryPolicy() != null
            || descriptor.hasCascadeLockingPolicies()
            || descriptor.hasSerializedObjectPolicy();
    DescriptorQueryManager queries = descriptor.getQueryManager();
    Set<String> basics = attributes.stream().map(Attribute::name).collect(Collectors.toSet());
    boolean validated = descriptor.getEventManager().hasInternalEventListeners();
    boolean countsVersions =
        !descriptor.usesOptimisticLocking()
            || descriptor.getOptimisticLockingPolicy().getClass() == VersionLockingPolicy.class;
    Map<Trait, Boolean> facts =
        Map.of(
            Trait.GENERATED_ID,
            descriptor.usesSequenceNumbers() || isIdReturned(descriptor),
            Trait.ID_AFTER_INSERT,
            (descriptor.usesSequenceNumbers()
                    && descriptor.getSequence().shouldAcquireValueAfterInsert())
                || isIdReturned(descriptor),
            Trait.OBSERVED_INSERTS,
            descriptor.hasReturningPolicy() || Listeners.exist(descriptor, Listeners.INSERT),
            Trait.PERSIST_CALLBACKS,
            Listeners.exist(descriptor, Listeners.PERSIST),
            Trait.OBSERVED_DELETES,
            audited
                || Listeners.exist(descriptor, Listeners.DELETE)
                || isCustom(queries.getDeleteQuery())
                || (validated
                    && session.getProperty("jakarta.persistence.validation.group.pre-remove")
                        != null),
            Trait.OBSERVED_UPDATES,
            audited
                || !countsVersions
                || Listeners.exist(descriptor, Listeners.UPDATE)
                || isCustom(queries.getUpdateQuery())
                || (validated && Constraints.existBeyond(descriptor.getJavaClass(), basics)),
            Trait.READ_ONLY,
            descriptor.shouldBeReadOnly());
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    facts.keySet().stream().filter(trait -> facts.getOrDefault(trait, false)).forEach(traits::add);
    return traits;
  }

  private static boolean isIdReturned(ClassDescriptor descriptor) {
    Collection<DatabaseField> returned =
        descriptor.hasReturningPolicy()
            ? descriptor.getReturningPolicy().getFieldsToMergeInsert()
            : null;
    return returned != null
        && descriptor.getPrimaryKeyFields().stream().anyMatch(returned::contains);
  }

  private static boolean isCustom(@Nullable DatabaseQuery query) {
    return query != null
        && (!query.getQueryMechanism().isExpressionQueryMechanism()
            || query.getRedirector() != null);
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
}
