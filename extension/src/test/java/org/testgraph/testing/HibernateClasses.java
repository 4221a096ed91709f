package org.testgraph.testing;

import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.bytecode.enhance.spi.DefaultEnhancementContext;
import org.hibernate.bytecode.enhance.spi.Enhancer;
import org.hibernate.bytecode.enhance.spi.UnloadedField;
import org.hibernate.bytecode.internal.BytecodeProviderInitiator;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.testgraph.HibernatePreRemoveHook;

/**
 * Fits the test models to Hibernate: they get its hook, and the names that EclipseLink gives nested
 * classes. They are then enhanced, if the tests are to run so.
 */
public final class HibernateClasses {
  private HibernateClasses() {}

  /** {@code loader} has the classes as they were compiled. */
  public static void prepare(Path root, ClassLoader loader) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(root)) {
      files = all.filter(file -> file.toString().endsWith(".class")).toList();
    }
    Path orm = root.resolve("org/testgraph/persist/OrmXmlTest.orm.xml");
    if (Files.exists(orm)) {
      Files.writeString(
          orm, Files.readString(orm).replace(".PreRemoveHook", ".HibernatePreRemoveHook"));
    }
    for (Path file : files) {
      Files.write(file, fit(Files.readAllBytes(file)));
    }
    for (Path file : Factories.isWoven() ? files : List.<Path>of()) {
      String name =
          root.relativize(file).toString().replace(File.separatorChar, '.').replace(".class", "");
      byte[] bytes =
          name.matches(
                  "(org\\.testgraph\\.(?!cdi|eclipselink|internal|testing|benchmark|random)\\w+\\.)?\\w+\\$\\w+")
              ? enhancer(loader).enhance(name, Files.readAllBytes(file))
              : null;
      if (bytes != null) {
        Files.write(file, bytes);
      }
    }
  }

  /** As Quarkus has it: lazy loading and dirty tracking, with no mending of the other side. */
  private static Enhancer enhancer(ClassLoader loader) {
    return BytecodeProviderInitiator.buildDefaultBytecodeProvider()
        .getEnhancer(
            new DefaultEnhancementContext() {
              @Override
              public boolean doBiDirectionalAssociationManagement(UnloadedField field) {
                return false;
              }

              @Override
              public ClassLoader getLoadingClassLoader() {
                return loader;
              }
            });
  }

  private static byte[] fit(byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    String simpleName = reader.getClassName().replaceFirst(".*[$/]", "");
    Set<String> unmapped = unmappedFields(reader);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            if (unmapped.contains(name)) {
              super.visitField(access | Opcodes.ACC_TRANSIENT, name, descriptor, signature, value)
                  .visitEnd();
              return null;
            }
            return fitted(super.visitField(access, name, descriptor, signature, value));
          }

          @Override
          public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            AnnotationVisitor next = super.visitAnnotation(descriptor, visible);
            if (descriptor.equals(Type.getDescriptor(Table.class))) {
              return withQuotedSchema(next);
            }
            return descriptor.equals(Type.getDescriptor(Entity.class))
                ? named(next, simpleName)
                : withOwnHook(next);
          }
        },
        0);
    return writer.toByteArray();
  }

  private static AnnotationVisitor named(AnnotationVisitor next, String simpleName) {
    return new AnnotationVisitor(Opcodes.ASM9, next) {
      private boolean hasName;

      @Override
      public void visit(String name, Object value) {
        hasName = true;
        super.visit(name, value);
      }

      @Override
      public void visitEnd() {
        if (!hasName) {
          super.visit("name", simpleName);
        }
        super.visitEnd();
      }
    };
  }

  private static AnnotationVisitor withOwnHook(AnnotationVisitor next) {
    return new AnnotationVisitor(Opcodes.ASM9, next) {
      @Override
      public AnnotationVisitor visitArray(String name) {
        return withOwnHook(super.visitArray(name));
      }

      @Override
      public void visit(String name, Object value) {
        super.visit(
            name,
            value.equals(Type.getObjectType("org/testgraph/PreRemoveHook"))
                ? Type.getType(HibernatePreRemoveHook.class)
                : value);
      }
    };
  }

  /**
   * A collection is cached. Hibernate's own form of the join columns, where it comes first, takes
   * the place of the standard one.
   */
  private static FieldVisitor fitted(FieldVisitor next) {
    return new FieldVisitor(Opcodes.ASM9, next) {
      private boolean hasOwn;

      @Override
      public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
        if (descriptor.matches("Ljakarta/persistence/(OneToMany|ManyToMany|ElementCollection);")) {
          AnnotationVisitor cache =
              super.visitAnnotation("Lorg/hibernate/annotations/Cache;", true);
          cache.visitEnum(
              "usage", "Lorg/hibernate/annotations/CacheConcurrencyStrategy;", "READ_WRITE");
          cache.visitEnd();
        }
        hasOwn |= descriptor.endsWith("/JoinColumnsOrFormulas;");
        return hasOwn && descriptor.endsWith("/JoinColumns;")
            ? null
            : super.visitAnnotation(descriptor, visible);
      }
    };
  }

  /** The fields whose mappings Hibernate does not accept. */
  private static Set<String> unmappedFields(ClassReader reader) {
    Set<String> names = new HashSet<>();
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            return new FieldVisitor(Opcodes.ASM9) {
              @Override
              public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                if (annotation.equals(Type.getDescriptor(NotOnHibernate.class))) {
                  names.add(name);
                }
                return null;
              }
            };
          }
        },
        ClassReader.SKIP_CODE);
    return names;
  }

  /** EclipseLink quotes the schema along with the name. */
  private static AnnotationVisitor withQuotedSchema(AnnotationVisitor next) {
    return new AnnotationVisitor(Opcodes.ASM9, next) {
      @Override
      public void visit(String name, Object value) {
        // Hibernate takes MySQL's databases for catalogs, and passes over a schema there.
        String part = name.equals("schema") && Engine.is(Engine.MYSQL) ? "catalog" : name;
        super.visit(part, name.equals("schema") ? "\"" + value + '"' : value);
      }
    };
  }
}
