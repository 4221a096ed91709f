package org.testgraph.testing;

import jakarta.persistence.Converter;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.SharedCacheMode;
import jakarta.persistence.ValidationMode;
import jakarta.persistence.spi.ClassTransformer;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;

/**
 * Makes a unit of the entities nested in a class, with the {@code .orm.xml} file beside it, if any.
 */
public final class Factories {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private Factories() {}

  public static boolean isWoven() {
    return Boolean.getBoolean("test.weaving");
  }

  /** The settings, with those that tell the provider whether the classes are woven. */
  public static Map<String, Object> withWeaving(Map<String, Object> settings) {
    Map<String, Object> all = new HashMap<>(Provider.current().forClasses(isWoven()));
    all.putAll(settings);
    return all;
  }

  public static EntityManagerFactory open(
      Class<?> model, DataSource dataSource, Map<String, String> settings) {
    Map<String, Object> properties =
        new HashMap<>(
            Map.of(
                "jakarta.persistence.nonJtaDataSource",
                dataSource,
                "jakarta.persistence.schema-generation.database.action",
                "create",
                "jakarta.persistence.validation.mode",
                "NONE"));
    properties.putAll(Provider.current().forClasses(isWoven()));
    properties.putAll(settings);
    return create(model, properties, transformer -> {});
  }

  /** Opens a unit with just these properties. */
  public static EntityManagerFactory open(Class<?> model, Map<String, Object> properties) {
    return create(model, properties, transformer -> {});
  }

  static EntityManagerFactory create(
      Class<?> model, Map<String, Object> settings, Consumer<ClassTransformer> onTransformer) {
    String name = model.getSimpleName() + COUNT.incrementAndGet();
    Map<String, Object> properties = new HashMap<>(settings);
    Provider.current().logging().forEach(properties::putIfAbsent);
    String orm = ormFile(model);
    PersistenceUnitInfo info =
        (PersistenceUnitInfo)
            Proxy.newProxyInstance(
                model.getClassLoader(),
                new Class<?>[] {PersistenceUnitInfo.class},
                (self, method, arguments) ->
                    switch (method.getName()) {
                      case "getPersistenceUnitName", "toString" -> name;
                      case "hashCode" -> name.hashCode();
                      case "equals" -> self == arguments[0];
                      case "getManagedClassNames" ->
                          classes(model).stream().map(Class::getName).collect(Collectors.toList());
                      case "getMappingFileNames" ->
                          new ArrayList<>(orm == null ? List.of() : List.of(orm));
                      case "getPersistenceUnitRootUrl" ->
                          model.getProtectionDomain().getCodeSource().getLocation();
                      case "getClassLoader", "getNewTempClassLoader" -> model.getClassLoader();
                      case "getTransactionType" ->
                          Stream.of(method.getReturnType().getEnumConstants())
                              .filter(type -> type.toString().equals("RESOURCE_LOCAL"))
                              .findAny()
                              .orElseThrow();
                      case "getSharedCacheMode" -> SharedCacheMode.UNSPECIFIED;
                      case "getValidationMode" -> ValidationMode.AUTO;
                      case "getProperties" -> new Properties();
                      case "excludeUnlistedClasses" -> true;
                      case "addTransformer" -> {
                        onTransformer.accept((ClassTransformer) arguments[0]);
                        yield null;
                      }
                      default -> method.getReturnType() == List.class ? new ArrayList<>() : null;
                    });
    return Provider.current()
        .implementation()
        .createContainerEntityManagerFactory(info, properties);
  }

  static String ormFile(Class<?> model) {
    String file = model.getName().replace('.', '/') + ".orm.xml";
    return model.getClassLoader().getResource(file) == null ? null : file;
  }

  static List<Class<?>> classes(Class<?> model) {
    return Stream.of(model.getDeclaredClasses())
        .filter(
            type ->
                Stream.of(Entity.class, Embeddable.class, MappedSuperclass.class, Converter.class)
                    .anyMatch(type::isAnnotationPresent))
        .sorted(Comparator.comparing(Class::getName))
        .toList();
  }
}
