package org.testgraph.internal.arquillian;

import java.lang.annotation.Annotation;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ArchivePath;
import org.jboss.shrinkwrap.api.asset.EmptyAsset;

/** Turns CDI on in a module that has neither a {@code beans.xml} nor an annotated bean. */
final class BeanArchives {
  /**
   * The annotations that make a class a bean. They are given by name, because the class path of the
   * tests may lack some of them.
   */
  private static final Set<String> ON_A_BEAN =
      Set.of(
          "jakarta.enterprise.context.Dependent", "jakarta.ejb.Stateless",
          "jakarta.ejb.Stateful", "jakarta.ejb.Singleton");

  private static final Set<String> ON_ITS_ANNOTATION =
      Set.of("jakarta.enterprise.context.NormalScope", "jakarta.enterprise.inject.Stereotype");

  private BeanArchives() {}

  static void enableInWar(Archive<?> war, ClassLoader loader) {
    if (!war.contains("WEB-INF/classes/META-INF/beans.xml")) {
      enable(war, "WEB-INF/beans.xml", "/WEB-INF/classes/", loader);
    }
  }

  static void enableInJar(Archive<?> jar, ClassLoader loader) {
    enable(jar, "META-INF/beans.xml", "/", loader);
  }

  private static void enable(
      Archive<?> module, String beansXml, String classes, ClassLoader loader) {
    if (!module.contains(beansXml)
        && classNames(module, classes).noneMatch(name -> isBean(name, loader))) {
      module.add(EmptyAsset.INSTANCE, beansXml);
    }
  }

  private static Stream<String> classNames(Archive<?> module, String folder) {
    return module.getContent().keySet().stream()
        .map(ArchivePath::get)
        .filter(path -> path.startsWith(folder) && path.endsWith(".class"))
        .map(path -> path.substring(folder.length(), path.lastIndexOf('.')).replace('/', '.'));
  }

  /**
   * Whether the class is a bean. A class that cannot be loaded counts as no bean, because a
   * needless empty {@code beans.xml} does no harm.
   */
  private static boolean isBean(String className, ClassLoader loader) {
    try {
      Class<?> type = Class.forName(className, false, loader);
      return hasAny(type, ON_A_BEAN)
          || annotationsOf(type).anyMatch(annotation -> hasAny(annotation, ON_ITS_ANNOTATION));
    } catch (ClassNotFoundException | LinkageError onlyInTheServer) {
      return false;
    }
  }

  private static boolean hasAny(Class<?> type, Set<String> annotations) {
    return annotationsOf(type).map(Class::getName).anyMatch(annotations::contains);
  }

  private static Stream<Class<?>> annotationsOf(Class<?> type) {
    return Stream.of(type.getDeclaredAnnotations()).map(Annotation::annotationType);
  }
}
