package org.testgraph.internal.eclipselink.attribute;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.queries.MappedKeyMapContainerPolicy;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.support.Journal;

/**
 * A mapping, with the embeddables on the way to it from an entity or an element.
 *
 * @param declaring the class that has the attribute
 */
public record MappedAttribute(
    String name, List<AggregateObjectMapping> path, DatabaseMapping mapping, Class<?> declaring) {

  /** All the mappings of a descriptor, with each embeddable followed by its parts. */
  public static List<MappedAttribute> of(ClassDescriptor descriptor) {
    List<MappedAttribute> attributes = new ArrayList<>();
    collect(descriptor, "", List.of(), attributes);
    return attributes;
  }

  private static void collect(
      ClassDescriptor descriptor,
      String prefix,
      List<AggregateObjectMapping> path,
      List<MappedAttribute> attributes) {
    for (DatabaseMapping mapping : ListGetters.mappings(descriptor)) {
      if (!mapping.isMultitenantPrimaryKeyMapping()) {
        String name = prefix + mapping.getAttributeName();
        attributes.add(new MappedAttribute(name, path, mapping, descriptor.getJavaClass()));
        if (mapping instanceof AggregateObjectMapping embedded) {
          List<AggregateObjectMapping> inner =
              Stream.concat(path.stream(), Stream.of(embedded)).toList();
          collect(embedded.getReferenceDescriptor(), name + ".", inner, attributes);
        }
      }
    }
  }

  /** Whether the attribute leads to entities. */
  public boolean isAssociation() {
    return mapping instanceof OneToOneMapping
        || mapping instanceof OneToManyMapping
        || mapping instanceof ManyToManyMapping;
  }

  /** The entity's own attribute that is or holds this one. */
  public DatabaseMapping top() {
    return path.isEmpty() ? mapping : path.get(0);
  }

  public boolean isReadOnly() {
    return mapping.isReadOnly() || path.stream().anyMatch(DatabaseMapping::isReadOnly);
  }

  /** The mapping of a map's keys, if they have columns of their own. */
  public @Nullable DatabaseMapping mapKey() {
    return mapping instanceof CollectionMapping many
            && many.getContainerPolicy() instanceof MappedKeyMapContainerPolicy map
            && map.getKeyMapping() instanceof DatabaseMapping key
        ? key
        : null;
  }

  public boolean isInRecord() {
    return path.stream().anyMatch(embedded -> embedded.getReferenceClass().isRecord());
  }

  public Annotations annotations() {
    return Annotations.of(declaring, mapping.getAttributeName());
  }

  /** The object that has the attribute, or null if an embeddable on the way is null. */
  public @Nullable Object site(Object entity) {
    Object site = entity;
    for (int i = 0; i < path.size() && site != null; i++) {
      site = FieldAccess.read(path.get(i), site);
    }
    return site;
  }

  /** The object that has the attribute, made if need be. */
  public Object makeSite(Object entity, Journal journal) {
    FieldAccess.fetch(entity, top());
    Object site = entity;
    for (AggregateObjectMapping embedded : path) {
      Object next = FieldAccess.read(embedded, site);
      if (next == null) {
        next = FieldAccess.construct(embedded.getReferenceDescriptor());
        FieldAccess.write(entity, site, embedded, next, journal);
      }
      site = next;
    }
    return site;
  }

  /**
   * Sets the attribute, making the embeddables on the way if need be. A record is replaced by a new
   * one, because EclipseLink shares it with its backup copy and its cache.
   */
  void write(Object entity, @Nullable Object value, Journal journal) {
    if (declaring.isRecord() && !path.isEmpty()) {
      FieldAccess.fetch(entity, top());
      Object site = site(entity);
      if (site == null || FieldAccess.value(mapping, site) != value) {
        Map<String, @Nullable Object> change =
            Collections.singletonMap(mapping.getAttributeName(), value);
        embeddable().write(entity, RecordCopier.with(declaring, site, change), journal);
      }
    } else {
      FieldAccess.write(entity, makeSite(entity, journal), mapping, value, journal);
    }
  }

  /** The attribute that holds the embeddable which has this one. */
  private MappedAttribute embeddable() {
    List<AggregateObjectMapping> outer = path.subList(0, path.size() - 1);
    Class<?> holder =
        outer.isEmpty()
            ? top().getDescriptor().getJavaClass()
            : outer.get(outer.size() - 1).getReferenceClass();
    return new MappedAttribute(
        name.substring(0, name.lastIndexOf('.')), outer, path.get(outer.size()), holder);
  }

  /** The value, for which the attribute is fetched if need be. */
  @Nullable Object get(Object entity) {
    FieldAccess.fetch(entity, top());
    Object site = site(entity);
    return site == null ? null : FieldAccess.value(mapping, site);
  }

  /** The attribute as it is held, perhaps in a value holder; it loads and changes nothing. */
  public @Nullable Object raw(Object entity) {
    Object site = site(entity);
    return site == null ? null : FieldAccess.read(mapping, site);
  }

  public boolean isLoaded(Object entity) {
    return FieldAccess.isFetched(entity, top()) && FieldAccess.isInstantiated(raw(entity));
  }
}
