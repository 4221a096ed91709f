package org.testgraph.internal.hibernate;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;

/**
 * Reads the constant pools of our own classes, and looks up each method that they call in a
 * library.
 */
public final class Linkage {
  private static final int UTF8 = 1;
  private static final int CLASS = 7;
  private static final int METHOD = 10;
  private static final int INTERFACE_METHOD = 11;
  private static final int NAME_AND_TYPE = 12;

  /** The size in bytes of the other kinds of constant, by their tags. */
  private static final int[] SIZES = {
    0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2
  };

  private final ClassLoader loader;
  private final Map<Class<?>, Method[]> declared = new HashMap<>();
  private final Set<String> asked = new HashSet<>();

  private Linkage(ClassLoader loader) {
    this.loader = loader;
  }

  /**
   * The first class or method that is missing, if any is. All names have slashes.
   *
   * @param start the class from which the others of the package {@code own} are reached
   */
  public static Optional<String> firstMissing(
      ClassLoader loader, String start, String own, String library) {
    Linkage linkage = new Linkage(loader);
    List<String> classes = new ArrayList<>(List.of(start));
    for (int next = 0; next < classes.size(); next++) {
      Object[] pool = linkage.poolOf(classes.get(next));
      Optional<String> unheard =
          Arrays.asList(pool).contains(CalledByHibernate.class.descriptorString())
              ? Overrides.firstBroken(
                  loader, classes.get(next).replace('/', '.'), library.replace('/', '.'))
              : Optional.empty();
      if (unheard.isPresent()) {
        return unheard;
      }
      for (Object constant : pool) {
        if (!(constant instanceof int[] reference)) {
          continue;
        }
        String owner =
            (String) pool[reference[0] == CLASS ? reference[1] : ((int[]) pool[reference[1]])[1]];
        if (owner.startsWith(own) && !classes.contains(owner)) {
          classes.add(owner);
        }
        if (owner.startsWith(library) || (owner.startsWith(own) && reference[0] != CLASS)) {
          String member =
              reference[0] == CLASS ? "" : signature(pool, (short[]) pool[reference[2]]);
          if (linkage.asked.add(owner + "." + member) && !linkage.has(owner, member)) {
            String method = member.isEmpty() ? "" : "." + member.replaceFirst("\\(.*", "");
            return Optional.of(owner.replace('/', '.') + method);
          }
        }
      }
    }
    return Optional.empty();
  }

  private static String signature(Object[] pool, short[] nameAndType) {
    return (String) pool[nameAndType[0]] + pool[nameAndType[1]];
  }

  /** Empty where the class loader does not hand out class files. */
  private Object[] poolOf(String name) {
    try (InputStream file = loader.getResourceAsStream(name + ".class")) {
      if (file == null) {
        return new Object[0];
      }
      DataInputStream in = new DataInputStream(new BufferedInputStream(file));
      in.skipNBytes(8);
      Object[] pool = new Object[in.readUnsignedShort()];
      int index = 1;
      while (index < pool.length) {
        int tag = in.readUnsignedByte();
        switch (tag) {
          case UTF8 -> pool[index] = in.readUTF();
          case CLASS -> pool[index] = new int[] {tag, in.readUnsignedShort()};
          case METHOD, INTERFACE_METHOD ->
              pool[index] = new int[] {tag, in.readUnsignedShort(), in.readUnsignedShort()};
          case NAME_AND_TYPE -> pool[index] = new short[] {in.readShort(), in.readShort()};
          default -> in.skipNBytes(SIZES[tag]);
        }
        index += SIZES[tag] == 8 ? 2 : 1;
      }
      return pool;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Whether the class exists and, unless the signature is empty, has or inherits that member. */
  private boolean has(String name, String signature) {
    try {
      Class<?> type = Class.forName(name.replace('/', '.'), false, loader);
      if (signature.isEmpty()) {
        return true;
      }
      if (signature.startsWith("<init>")) {
        return Stream.of(type.getDeclaredConstructors())
            .anyMatch(each -> signature.equals("<init>" + descriptor(void.class, each)));
      }
      return hasMethod(type, signature) || hasMethod(Object.class, signature);
    } catch (ClassNotFoundException | LinkageError missing) {
      return false;
    }
  }

  /** Stops at the first class with the method, because listing methods loads all that they name. */
  private boolean hasMethod(Class<?> type, String signature) {
    String name = signature.substring(0, signature.indexOf('('));
    for (Method each : declared.computeIfAbsent(type, Class::getDeclaredMethods)) {
      if (each.getName().equals(name)
          && signature.equals(name + descriptor(each.getReturnType(), each))) {
        return true;
      }
    }
    return (type.getSuperclass() != null && hasMethod(type.getSuperclass(), signature))
        || Stream.of(type.getInterfaces()).anyMatch(each -> hasMethod(each, signature));
  }

  private static String descriptor(Class<?> result, Executable member) {
    return MethodType.methodType(result, member.getParameterTypes()).descriptorString();
  }
}
