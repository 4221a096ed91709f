package org.testgraph.testing;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/** A pool of real connections that records the statements run on them, and can make one fail. */
public final class Jdbc implements AutoCloseable {
  /** Hibernate writes these in lower case. */
  private static final Pattern VERBS =
      Pattern.compile("^(select|insert into|update|delete from) | for (no key )?update");

  private final Database database;
  private final Queue<Connection> idle = new ConcurrentLinkedQueue<>();
  private final Queue<String> statements = new ConcurrentLinkedQueue<>();
  private final AtomicInteger untilFault = new AtomicInteger(-1);
  private final Queue<String> questions = new ConcurrentLinkedQueue<>();
  private volatile boolean recording;
  private volatile List<String> lending = List.of();
  private volatile SQLException metadataFault;
  private volatile Consumer<String> beforeStatement = sql -> {};

  public Jdbc(Database database) {
    this.database = database;
  }

  private interface Handler {
    Object handle(Method method, Object[] arguments) throws Throwable;
  }

  private static <T> T proxy(Class<T> type, Handler handler) {
    return type.cast(
        Proxy.newProxyInstance(
            Jdbc.class.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> {
              try {
                return handler.handle(method, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }

  public DataSource dataSource() {
    return proxy(
        DataSource.class,
        (method, arguments) ->
            method.getName().equals("getConnection") ? borrow() : method.invoke(this, arguments));
  }

  /** From now on, each connection runs these statements as it is lent, as that of a tenant does. */
  public void onLending(String... sql) {
    lending = List.of(sql);
  }

  private Connection borrow() throws SQLException {
    Connection real = Objects.requireNonNullElseGet(idle.poll(), database::connect);
    for (String sql : lending) {
      try (Statement statement = real.createStatement()) {
        statement.execute(sql);
      }
    }
    AtomicBoolean closed = new AtomicBoolean();
    return proxy(
        Connection.class,
        (method, arguments) -> {
          if (method.getName().equals("close")) {
            if (!closed.getAndSet(true)) {
              if (!real.getAutoCommit()) {
                real.rollback();
                real.setAutoCommit(true);
              }
              idle.add(real);
            }
            return null;
          }
          if (method.getName().equals("commit")) {
            failIfDue();
          }
          if (method.getName().equals("prepareStatement")) {
            // EclipseLink 4.0.9 generates this invalid type for an identity column on PostgreSQL.
            arguments[0] = ((String) arguments[0]).replace("BIGINT SERIAL", "BIGSERIAL");
          }
          Object result = method.invoke(real, arguments);
          if (result instanceof DatabaseMetaData metaData && isReadingSchema()) {
            return watch(metaData);
          }
          return recording && result instanceof Statement statement && !isReadingSchema()
              ? watch(statement, method.getReturnType(), arguments)
              : result;
        });
  }

  /** Such reads come once for a factory, and the call goes on if one fails. */
  private static boolean isReadingSchema() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.limit(12).anyMatch(frame -> frame.getClassName().contains(".sql.catalog.")));
  }

  private DatabaseMetaData watch(DatabaseMetaData real) {
    return proxy(
        DatabaseMetaData.class,
        (method, arguments) -> {
          if (method.getReturnType() == ResultSet.class) {
            questions.add(
                method.getName()
                    + (arguments == null
                        ? ""
                        : " " + arguments[2].toString().toLowerCase(Locale.ROOT)));
            if (metadataFault != null) {
              try (Statement statement = real.getConnection().createStatement()) {
                statement.execute("SELECT * FROM no_such_catalog");
              } catch (SQLException asForAMissingRight) {
                throw metadataFault;
              }
            }
          }
          return method.invoke(real, arguments);
        });
  }

  /** The metadata calls that {@code action} makes, each with its table. */
  public List<String> questions(Runnable action) {
    questions.clear();
    action.run();
    return List.copyOf(questions);
  }

  /** From now on, each metadata call runs a statement that fails, and throws this. */
  public void failMetadata(SQLException fault) {
    metadataFault = fault;
  }

  private Object watch(Statement real, Class<?> type, Object[] prepared) {
    return proxy(
        type,
        (method, arguments) -> {
          if (method.getName().startsWith("execute")) {
            String sql =
                VERBS
                    .matcher(String.valueOf(arguments != null ? arguments[0] : prepared[0]))
                    .replaceAll(
                        verb -> verb.group().replace("no key ", "").toUpperCase(Locale.ROOT));
            statements.add(sql);
            beforeStatement.accept(sql);
            failIfDue();
          }
          return method.invoke(real, arguments);
        });
  }

  private void failIfDue() throws SQLException {
    if (untilFault.get() >= 0 && untilFault.getAndDecrement() == 0) {
      throw new SQLException("injected fault", "58030");
    }
  }

  /**
   * The statements that {@code action} sends, but for those that fetch ids; a batch counts once.
   */
  public List<String> record(Runnable action) {
    statements.clear();
    recording = true;
    try {
      action.run();
    } finally {
      recording = false;
    }
    return statements.stream()
        .filter(sql -> !sql.matches("(?is).*(SEQ_COUNT|next_val|NEXT VALUE|nextval|UUID\\(\\)).*"))
        .toList();
  }

  /**
   * Runs {@code action} with a fault after so many statements and commits, and tells if it got
   * there.
   */
  public boolean failAfter(int successes, Runnable action) {
    untilFault.set(successes);
    try {
      record(action);
      return untilFault.get() < 0;
    } finally {
      untilFault.set(-1);
    }
  }

  /**
   * Runs {@code action}, with {@code other} just before the statement of that number, and tells if
   * it got there.
   */
  public boolean interrupt(int statement, Runnable other, Runnable action) {
    AtomicInteger count = new AtomicInteger();
    beforeStatement =
        sql -> {
          if (count.getAndIncrement() == statement) {
            other.run();
          }
        };
    try {
      record(action);
      return count.get() > statement;
    } finally {
      beforeStatement = sql -> {};
    }
  }

  @Override
  public void close() {
    for (Connection connection : idle) {
      try {
        connection.close();
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
