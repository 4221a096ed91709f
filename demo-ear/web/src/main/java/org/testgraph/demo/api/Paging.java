package org.testgraph.demo.api;

import jakarta.ws.rs.core.UriInfo;
import org.testgraph.demo.ejb.Page;

/** Reads {@code offset} and {@code limit} from a query string. */
final class Paging {
  private static final int MOST = 1000;

  private Paging() {}

  static Page of(UriInfo uri) {
    return new Page(
        number(uri, "offset", Page.FIRST.offset(), 0, 999_999_999),
        number(uri, "limit", Page.FIRST.limit(), 1, MOST));
  }

  private static int number(UriInfo uri, String name, int otherwise, int least, int most) {
    String text = uri.getQueryParameters(false).getFirst(name);
    if (text == null) {
      return otherwise;
    }
    int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (number < least || number > most) {
      throw Problem.inField(name, "must be a whole number from " + least + " to " + most);
    }
    return number;
  }
}
