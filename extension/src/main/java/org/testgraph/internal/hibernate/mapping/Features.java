package org.testgraph.internal.hibernate.mapping;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.annotations.CreationTimestamp;
import org.hibernate.annotations.TenantId;
import org.hibernate.engine.OptimisticLockStyle;
import org.hibernate.mapping.Join;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.internals.PrivateField;

/**
 * What an entity's own mapping does to its rows. Work by id needs proof, so any annotation of
 * Hibernate's that is not known to be plain sends the rows through Hibernate.
 *
 * @param plainUpdates whether an update writes just the changed columns and a counted version
 * @param ownUpdates whether an update has SQL of its own, or repeats other columns than the version
 * @param plainVersion whether the entity has no version, or one that SQL of ours can check
 * @param restricted whether every query for the entity leaves out some rows of its table
 * @param filters the names of the filters that leave out rows while they are enabled
 */
public record Features(
    boolean plainUpdates,
    boolean ownUpdates,
    boolean plainDeletes,
    boolean plainVersion,
    boolean softDeleted,
    boolean restricted,
    Set<String> filters) {
  private static final String HIBERNATE = "org.hibernate.annotations.";

  /**
   * The annotations that do nothing to an update or a delete, or that are judged below by their
   * effect on the mapping.
   */
  private static final Pattern PLAIN =
      Pattern.compile(
          String.join(
              "|",
              "Array|AttributeAccessor|Bag|BatchSize|Cache|Cascade|Checks?|Collate|Collection(Id.*|Type.*)|ColumnDefault|Columns|ColumnTransformers?|Comments?",
              "CompositeType.*|ConcreteProxy|ConverterRegistrations?|CreationTimestamp|Discriminator.*|Dynamic(Insert|Update)|Embeddable.*|EmbeddedColumnNaming",
              "Fetch.*|Filter.*|Formula|FractionalSeconds|GenericGenerators?|Immutable|Imported|(MapKey|ListIndex)?(JavaType|JdbcType|Mutability|Type).*|Lazy.*",
              "ListIndexBase|Named.*|Nationalized|NativeGenerator|NotFound|OnDelete|OrderBy|Parent|Proxy|QueryCacheLayout|SecondaryRows?|SoftDelete|Sort.*",
              "SQL(Delete.*|Insert.*|Update.*|Order|.*Restriction)|Struct|Synchronize|Target.*|TenantId|TimeZone.*|UuidGenerator|View|Where.*"));

  /** The annotations that keep a history in rows or tables that no plan knows of. */
  private static final Set<String> REFUSED = Set.of("Audited", "Temporal");

  private static final Pattern REAL_DELETE =
      Pattern.compile("(?is)(\\s|/\\*.*?\\*/|--[^\\n]*)*+delete\\b");

  static Features of(EntityMapping entity) {
    PersistentClass boot = entity.boot;
    List<String> deletes = new ArrayList<>();
    List<String> updates = new ArrayList<>();
    Set<String> filters = new HashSet<>();
    for (PersistentClass each = boot; each != null; each = each.getSuperclass()) {
      Stream.ofNullable(each.getCustomSQLDelete()).forEach(deletes::add);
      Stream.ofNullable(each.getCustomSQLUpdate()).forEach(updates::add);
      filters.addAll(namesOf(each.getFilters()));
    }
    for (Join join : boot.getJoinClosure()) {
      Stream.ofNullable(join.getCustomSQLDelete()).forEach(deletes::add);
      Stream.ofNullable(join.getCustomSQLUpdate()).forEach(updates::add);
    }
    EntityPersister persister = entity.persister();
    boolean flagged = persister.getSoftDeleteMapping() != null;
    boolean byColumns =
        boot.getOptimisticLockStyle() == OptimisticLockStyle.ALL
            || boot.getOptimisticLockStyle() == OptimisticLockStyle.DIRTY;
    boolean known =
        annotations(entity).allMatch(name -> PLAIN.matcher(name).matches())
            && persister.getClass().getPackageName().equals(EntityPersister.class.getPackageName())
            && Stream.of(entity.javaType().getMethods())
                .noneMatch(method -> method.getName().equals("onDelete"))
            && !byColumns
            && !persister.hasNaturalIdentifier();
    boolean plainVersion = !boot.isVersioned() || countsVersions(entity);
    boolean generatesOnUpdate =
        entity.properties().stream()
            .filter(each -> each.property().getValueGeneratorCreator() != null)
            .filter(
                each -> !entity.isInId(each) && each.annotation(CreationTimestamp.class) == null)
            .anyMatch(each -> each.annotation(TenantId.class) == null);
    boolean plainUpdates = known && plainVersion && updates.isEmpty() && !generatesOnUpdate;
    boolean ownUpdates = byColumns || !updates.isEmpty();
    boolean plainDeletes = known && deletes.isEmpty() && !flagged;
    boolean softDeleted =
        flagged || deletes.stream().anyMatch(sql -> !REAL_DELETE.matcher(sql).lookingAt());
    boolean restricted = flagged || isSet(boot.getWhere()) || boot.getTable().isSubselect();
    return new Features(
        plainUpdates,
        ownUpdates,
        plainDeletes,
        plainVersion,
        softDeleted,
        restricted,
        Set.copyOf(filters));
  }

  /** Whether the version is a number that each update raises by one. */
  static boolean countsVersions(EntityMapping entity) {
    return entity.boot.isVersioned()
        && entity.boot.getVersion().getValueGeneratorCreator() == null
        && entity.boot.getOptimisticLockStyle() == OptimisticLockStyle.VERSION
        && Set.<Class<?>>of(Short.class, Integer.class, Long.class)
            .contains(entity.boot.getVersion().getType().getReturnedClass())
        && entity.properties().stream()
            .filter(entity::isVersion)
            .allMatch(version -> entity.typeOf(version).keepsValues());
  }

  public static boolean isSet(@Nullable String sql) {
    return sql != null && !sql.isBlank();
  }

  /**
   * Reads the filters' names by reflection, because the class of a filter's configuration has moved
   * between versions.
   */
  static Set<String> namesOf(List<?> filters) {
    return filters.stream()
        .map(filter -> String.valueOf(PrivateField.FILTER_NAME.read(filter)))
        .collect(Collectors.toSet());
  }

  /** The annotations for which the entity is refused. */
  static List<String> refused(EntityMapping entity) {
    return annotations(entity)
        .filter(REFUSED::contains)
        .distinct()
        .map(name -> "@" + name)
        .toList();
  }

  private static Stream<String> annotations(EntityMapping entity) {
    Stream<AnnotatedElement> classes =
        Stream.<Class<?>>iterate(entity.javaType(), Objects::nonNull, Class::getSuperclass)
            .flatMap(each -> Stream.of(each, each.getPackage()));
    return Stream.concat(classes, entity.properties().stream().map(each -> each.access().member()))
        .flatMap(each -> Stream.of(each.getDeclaredAnnotations()))
        .map(Annotation::annotationType)
        .map(Class::getName)
        .filter(name -> name.startsWith(HIBERNATE))
        .map(name -> name.substring(HIBERNATE.length()));
  }
}
