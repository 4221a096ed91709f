package org.testgraph.testing;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Map;

/** Renders entities as text, every attribute included, with no help from the code under test. */
interface Snapshot {

  /** Loads every entity of the unit. */
  List<Object> loadAll();

  List<Object> managed();

  /** The state of each entity, by its name. */
  Map<String, String> of(List<Object> entities);

  /** The id, in a form that {@code find} takes. */
  Object key(Object entity);

  String name(Object entity);

  @SuppressWarnings("JavaUtilDate") // entities have such attributes
  static String basic(Object value) {
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros().toPlainString();
    }
    if (value instanceof Date date) {
      return Long.toString(date.getTime());
    }
    if (value instanceof Calendar calendar) {
      return Long.toString(calendar.getTimeInMillis());
    }
    return value == null
        ? ""
        : value.getClass().isArray() ? Arrays.deepToString(new Object[] {value}) : value.toString();
  }
}
