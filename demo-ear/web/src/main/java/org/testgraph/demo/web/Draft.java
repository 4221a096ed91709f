package org.testgraph.demo.web;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.domain.Email;

/**
 * A config as the editor's fields have it. Each request brings the whole draft, so what is saved is
 * what the page showed.
 */
public final class Draft {
  private static final String NEW = "new-";

  private final long id;
  private final long version;
  private final String name;

  /** The key of an address is its Email's id, or a random text if the address is new. */
  private final Map<String, String> addresses = new LinkedHashMap<>();

  private Draft(long id, long version, String name) {
    this.id = id;
    this.version = version;
    this.name = name;
  }

  static Draft of(Config config) {
    Draft draft =
        new Draft(
            requireNonNull(config.getId()), requireNonNull(config.getVersion()), config.getName());
    config
        .getEmails()
        .forEach(email -> draft.addresses.put(String.valueOf(email.getId()), email.getAddress()));
    return draft;
  }

  /** Reads the fields of {@code edit.xhtml}; empty if the request does not come from the editor. */
  static Optional<Draft> sentIn(Map<String, String[]> form) {
    if (!form.containsKey("config")) {
      return Optional.empty();
    }
    Draft draft =
        new Draft(
            Long.parseLong(field(form, "config")),
            Long.parseLong(field(form, "version")),
            field(form, "config-name"));
    for (String key : form.getOrDefault("key", new String[0])) {
      draft.addresses.put(key, field(form, "address-" + key));
    }
    return Optional.of(draft);
  }

  private static String field(Map<String, String[]> form, String name) {
    return Texts.trim(requireNonNull(form.get(name), () -> "The form has no field " + name)[0]);
  }

  void add() {
    addresses.put(NEW + UUID.randomUUID(), "");
  }

  void drop(String key) {
    addresses.remove(key);
  }

  /** What is wrong with the first field that cannot be saved. */
  Optional<String> complaint(Texts texts) {
    Optional<String> first =
        texts.complaint(Config.class, "name", name).map(text -> "The name " + text + ".");
    int number = 0;
    for (String address : addresses.values()) {
      String subject = "Address " + ++number + " ";
      first =
          first.or(
              () ->
                  texts
                      .complaint(Email.class, "address", address)
                      .map(text -> subject + text + "."));
    }
    return first;
  }

  Config detached() {
    Config config = new Config(id, version, name);
    addresses.forEach(
        (key, address) ->
            config
                .getEmails()
                .add(new Email(key.startsWith(NEW) ? null : Long.valueOf(key), address)));
    return config;
  }

  /** The name, and then each address on a line of its own. */
  String text() {
    return name + "\n" + String.join("\n", addresses.values());
  }

  public long getId() {
    return id;
  }

  public long getVersion() {
    return version;
  }

  public String getName() {
    return name;
  }

  public List<String> getKeys() {
    return List.copyOf(addresses.keySet());
  }

  public String address(String key) {
    return requireNonNull(addresses.get(key));
  }
}
