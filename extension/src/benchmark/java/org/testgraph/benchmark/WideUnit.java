package org.testgraph.benchmark;

import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.tools.ToolProvider;

/**
 * A generated unit of 200 entities, in chains of five that each require the one before. Each also
 * has an optional link into another chain.
 */
final class WideUnit {
  private static final int SIZE = 200;
  private static final int DEPTH = 5;
  private static final Path FOLDER = Path.of("wide-unit");

  private static final String ENTITY =
      """
      @Entity(name = "E%1$d") public static class E%1$d extends Base {
        @ManyToOne(fetch = FetchType.LAZY) E%2$d other;
        %3$s
      }
      """;

  private static final String SOURCE =
      """
      import jakarta.persistence.*;
      public class Wide implements java.util.function.Consumer<EntityManager> {
        @MappedSuperclass public abstract static class Base {
          @Id @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "ids")
          @SequenceGenerator(name = "ids", sequenceName = "ids", allocationSize = 1000) Long id;
          @Column(nullable = false) String name;
        }
        public void accept(EntityManager em) {
          E4 e = new E4();
          e.parent = new E3();
          e.parent.parent = new E2();
          E1 second = e.parent.parent.parent = new E1();
          second.parent = new E0();
          for (Base each : new Base[] {second.parent, second, e.parent.parent, e.parent, e}) {
            each.name = "name";
            em.persist(each);
          }
        }
        %s
      }
      """;

  private WideUnit() {}

  private static int other(int number) {
    return (number * 7 + DEPTH) % SIZE;
  }

  /** Runs before the JVMs that are timed, so that the compiler does not warm them. */
  static void compile() throws IOException {
    StringBuilder entities = new StringBuilder();
    for (int i = 0; i < SIZE; i++) {
      String parent = "@ManyToOne(optional = false) E" + (i - 1) + " parent;";
      entities.append(ENTITY.formatted(i, other(i), i % DEPTH == 0 ? "" : parent));
    }
    Path source = Files.createDirectories(FOLDER).resolve("Wide.java");
    Files.writeString(source, SOURCE.formatted(entities));
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString())
        != 0) {
      throw new IllegalStateException(source + " does not compile");
    }
  }

  static Class<?> load() {
    try {
      return new URLClassLoader(new URL[] {FOLDER.toUri().toURL()}).loadClass("Wide");
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The schema as a migration would make it, so that no provider has started yet. */
  static List<String> ddl() {
    List<String> ddl =
        new ArrayList<>(List.of("CREATE SEQUENCE ids START WITH 1000 INCREMENT BY 1000"));
    for (int i = 0; i < SIZE; i++) {
      String parent = ", parent_id BIGINT NOT NULL REFERENCES E" + (i - 1);
      ddl.add(
          "CREATE TABLE E%d (id BIGINT PRIMARY KEY, name VARCHAR(255) NOT NULL, other_id BIGINT%s)"
              .formatted(i, i % DEPTH == 0 ? "" : parent));
    }
    for (int i = 0; i < SIZE; i++) {
      ddl.add("ALTER TABLE E%d ADD FOREIGN KEY (other_id) REFERENCES E%d".formatted(i, other(i)));
    }
    return ddl;
  }

  static Class<?> deepest(Class<?> model) {
    try {
      return model.getClassLoader().loadClass("Wide$E" + (DEPTH - 1));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Builds and persists what a create of the deepest entity would. */
  @SuppressWarnings("unchecked") // the source above says so
  static Consumer<EntityManager> byHand(Class<?> model) {
    try {
      return (Consumer<EntityManager>) model.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
