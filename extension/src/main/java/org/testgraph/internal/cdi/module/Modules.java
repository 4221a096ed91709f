package org.testgraph.internal.cdi.module;

import java.io.File;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The WARs and EJB jars of an application. They are told apart by location, because a server may
 * give all EJB jars one class loader. Any other archive, such as a jar in an EAR's {@code lib}, is
 * called shared.
 */
public final class Modules {
  private static final String WEB_INF = "/WEB-INF/";

  private final Descriptors descriptors;
  private final Set<String> ejbJars = ConcurrentHashMap.newKeySet();
  private final Set<ClassLoader> warLoaders = ConcurrentHashMap.newKeySet();
  private final Map<String, Class<?>> warClasses = new ConcurrentHashMap<>();

  public Modules(Descriptors descriptors) {
    this.descriptors = descriptors;
  }

  public void noteClass(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    if (loader != null && isInWar(type)) {
      warClasses.putIfAbsent(Locations.of(type), type);
      warLoaders.add(loader);
    }
  }

  public void noteEjb(Class<?> type) {
    ejbJars.add(Locations.of(type));
  }

  /** One class from each archive of each WAR. */
  public Collection<Class<?>> warClasses() {
    return warClasses.values();
  }

  public Set<ClassLoader> warLoaders() {
    return warLoaders;
  }

  public static boolean isInWar(Class<?> type) {
    return isInWar(Locations.of(type));
  }

  private static boolean isInWar(String archive) {
    return archive.contains(WEB_INF);
  }

  /** The location of the class's module, or null for a shared class. */
  public @Nullable String moduleOf(Class<?> type) {
    return moduleOf(Locations.of(type));
  }

  private @Nullable String moduleOf(String archive) {
    if (isInWar(archive)) {
      return archive.substring(0, archive.lastIndexOf(WEB_INF));
    }
    return ejbJars.contains(archive) ? archive : null;
  }

  /**
   * Whether the application has several WARs, of which at least one declares a unit. {@code also}
   * is a further class loader to search, which may belong to a WAR that CDI has not announced.
   */
  public boolean warsDifferInUnits(ClassLoader also) {
    return Stream.concat(Stream.of(also), warLoaders.stream())
        .flatMap(loader -> descriptors.visibleTo(loader).stream())
        .anyMatch(unit -> isInOneOfSeveralWars(unit.archive()));
  }

  /**
   * Whether the archive is in a WAR, and the application has other WARs too. The unpacked EAR is
   * searched as well, because CDI announces nothing of a WAR that has only servlets.
   */
  public boolean isInOneOfSeveralWars(String archive) {
    if (!isInWar(archive)) {
      return false;
    }
    File ear = new File(archive.substring(0, archive.lastIndexOf(WEB_INF))).getParentFile();
    File[] wars = ear == null ? null : ear.listFiles(each -> new File(each, WEB_INF).isDirectory());
    return warLoaders.size() > 1 || (wars != null && wars.length > 1);
  }

  /**
   * The units that a class sees. A shared class works for the module that calls it. So does a class
   * in an EJB jar, if that jar sees no matching unit.
   */
  public Viewpoint viewpoint(String unitName, @Nullable Class<?> asker, ClassLoader caller) {
    String module = asker == null ? null : moduleOf(asker);
    if (asker != null && module != null) {
      Viewpoint own = viewpoint(unitName, asker, module, asker.getClassLoader(), caller);
      if (isInWar(asker) || !own.matching().isEmpty()) {
        return own;
      }
    }
    return viewpoint(unitName, asker, /* module= */ null, caller, caller);
  }

  /** What a look-up that names no unit sees from a class loader. */
  public Viewpoint viewpointOfLookUp(ClassLoader caller) {
    return viewpoint("", /* asker= */ null, caller);
  }

  private Viewpoint viewpoint(
      String unitName,
      @Nullable Class<?> asker,
      @Nullable String module,
      ClassLoader loader,
      ClassLoader caller) {
    List<DeclaredUnit> all = descriptors.visibleTo(loader);
    Predicate<DeclaredUnit> isOwn =
        unit -> module == null ? isInWar(unit.archive()) : module.equals(moduleOf(unit.archive()));
    List<DeclaredUnit> own = all.stream().filter(isOwn).toList();
    // Nothing tells which EJB jar calls a shared class, so the units of all EJB jars count alike.
    boolean anyEjbJar = module == null && own.isEmpty();
    List<DeclaredUnit> shared =
        all.stream().filter(unit -> anyEjbJar || moduleOf(unit.archive()) == null).toList();
    List<DeclaredUnit> near = hide(own, shared);
    List<DeclaredUnit> units = unitName.isEmpty() && !near.isEmpty() ? near : hide(near, all);
    return new Viewpoint(unitName, asker, loader, caller, units, own);
  }

  /** Joins two lists of units. A near unit hides a far unit of the same name. */
  private static List<DeclaredUnit> hide(List<DeclaredUnit> near, List<DeclaredUnit> far) {
    List<String> names = near.stream().map(DeclaredUnit::name).toList();
    return Stream.concat(near.stream(), far.stream().filter(unit -> !names.contains(unit.name())))
        .toList();
  }
}
