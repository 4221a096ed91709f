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
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.databaseaccess.DatabasePlatform;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.jpa.EntityManagerFactoryProvider;
import org.eclipse.persistence.internal.jpa.EntityManagerSetupImpl;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.attribute.ListGetters;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.settings.Audit;
import org.testgraph.internal.eclipselink.settings.Listeners;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Proxies;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.sql.catalog.SchemaCache;

/** Reads a session's descriptors into a {@link UnitMapping}. */
final class ModelReader {

  private static final String VALIDATION_GROUP = "jakarta.persistence.validation.group.";

  private final Audit audit = new Audit();
  private final AbstractSession session;
  private final @Nullable PersistenceUnitInfo unit;
  private final Map<Class<?>, EntityMapping> entities = new LinkedHashMap<>();
  private final AssociationReader associationReader;
  private final TableReader tables;
  private final Set<Object> filledBasics = Identity.set();

  private final Map<String, List<Association>> declared = new HashMap<>();

  ModelReader(AbstractSession session) {
    this.session = session;
    // The mappings keep this function, so it must not hold on to the reader.
    Map<Class<?>, EntityMapping> all = entities;
    Function<ClassDescriptor, EntityMapping> byDescriptor =
        descriptor -> requireNonNull(all.get(descriptor.getJavaClass()));
    unit = unitOf(session);
    tables = new TableReader(session);

    associationReader =
        new AssociationReader(session, byDescriptor, new OptionalInXml(unit), tables);
    if (session.isBroker()) {
      throw new GraphException(
          "TestGraph does not support a composite persistence unit. Use an EntityManager of one of"
              + " its members.");
    }
    List<ClassDescriptor> descriptors = new ArrayList<>(session.getDescriptors().values());
    descriptors.removeIf(d -> d.isDescriptorTypeAggregate() || d.isDescriptorForInterface());
    descriptors.sort(Comparator.comparing(ClassDescriptor::getJavaClassName));
    for (ClassDescriptor descriptor : descriptors) {
      if (descriptor.hasTablePerMultitenantPolicy() || descriptor.isEISDescriptor()) {
        String how = descriptor.isEISDescriptor() ? "@NoSql" : "a table for each tenant";
        throw new GraphException(
            "%s is mapped with %s, which TestGraph does not support. Use the EntityManager for this unit."
                .formatted(descriptor.getJavaClass().getSimpleName(), how));
      }
      entities.put(descriptor.getJavaClass(), new EntityMapping(descriptor, session, byDescriptor));
    }
  }

  UnitMapping read() {
    entities.values().forEach(EntityMapping::acceptZeroUnlessIdIsNumber);
    entities.values().forEach(entity -> associationsOf(entity).forEach(this::noteFilledBasics));
    Map<EntityType, EntityMapping> types = new LinkedHashMap<>();
    entities.values().forEach(entity -> types.put(type(entity), entity));
    String name = unit == null ? session.getName() : unit.getPersistenceUnitName();
    Model model =
        new Model(
            name,
            Model.limitOf(session.getProperty(Model.LIMIT_PROPERTY)),
            Proxies.NONE,
            types.keySet());
    boolean embeddableKeys =
        entities.values().stream()
            .flatMap(entity -> entity.attributes().stream())
            .anyMatch(attribute -> attribute.mapKey() instanceof AggregateObjectMapping);
    Map<Association, UnitMapping.AssociationMapping> mappings = associationReader.mappings;
    DatabasePlatform batching = batchingPlatform();
    SchemaCache schema = new SchemaCache(name, session.getProperty(SchemaCache.PROPERTY));
    return new UnitMapping(
        session, model, types, mappings, tables, batching, audit, schema, embeddableKeys);
  }

  private void noteFilledBasics(Association association) {
    if (association.keyAttributes() instanceof BasicKeyAttributes basics) {
      basics.filledBy(association).forEach(basic -> filledBasics.add(basic.mapping()));
    }
  }

  private EntityType type(EntityMapping entity) {
    List<Association> associations = associationsOf(entity);
    List<Attribute> attributes = new AttributeReader(entity, filledBasics, tables, session).read();
    return new EntityType(
        entity.javaType(),
        root(entity.descriptor()),
        traits(entity, attributes),
        tables.tables(entity, associations, associationReader.tables),
        attributes,
        associations,
        UnknownMappings.of(entity));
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
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    boolean sequenced = descriptor.usesSequenceNumbers();
    if (sequenced || isIdReturned(descriptor)) {
      traits.add(Trait.GENERATED_ID);
    }
    if ((sequenced && descriptor.getSequence().shouldAcquireValueAfterInsert())
        || isIdReturned(descriptor)) {
      traits.add(Trait.ID_AFTER_INSERT);
    }
    if (Listeners.hearPersist(audit, descriptor)) {
      traits.add(Trait.PERSIST_CALLBACKS);
    }
    if (descriptor.shouldBeReadOnly() || session.isClassReadOnly(entity.javaType(), descriptor)) {
      traits.add(Trait.READ_ONLY);
    }
    if (descriptor.getEventManager().hasInternalEventListeners()) {
      Predicate<String> hasGroups = event -> session.getProperty(VALIDATION_GROUP + event) != null;
      Stream<Class<?>> declaring = entity.attributes().stream().map(MappedAttribute::declaring);
      boolean bindsLinks = Annotations.mayBindLinks(entity.javaType(), declaring, attributes);
      traits.addAll(Trait.ofValidation(hasGroups, bindsLinks));
    }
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

  private static @Nullable PersistenceUnitInfo unitOf(AbstractSession session) {
    synchronized (EntityManagerFactoryProvider.emSetupImpls) {
      return EntityManagerFactoryProvider.emSetupImpls.values().stream()
          .filter(setup -> setup.getSession() == session)
          .map(EntityManagerSetupImpl::getPersistenceUnitInfo)
          .findAny()
          .orElse(null);
    }
  }

  /** A copy of the platform that writes in JDBC batches. */
  private DatabasePlatform batchingPlatform() {
    DatabasePlatform platform = (DatabasePlatform) session.getPlatform().clone();
    platform.setUsesBatchWriting(true);
    platform.setUsesJDBCBatchWriting(true);
    return platform;
  }
}
