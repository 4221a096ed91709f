package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.Version;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.NotOnHibernate;
import org.testgraph.testing.Unit;

class MergeTest {
  @RegisterExtension static final Unit unit = new Unit(MergeTest.class);

  @MappedSuperclass
  abstract static class Base implements Serializable {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Config")
  static class Config extends Base {
    @Version Long version;

    @OneToMany(mappedBy = "config", cascade = CascadeType.ALL)
    List<Email> emails = new ArrayList<>();

    @OneToOne(cascade = CascadeType.ALL)
    Theme theme;

    @OneToOne(mappedBy = "config", orphanRemoval = true)
    Quota quota;

    @OneToMany(mappedBy = "config")
    List<Device> devices = new ArrayList<>();

    @OneToMany(mappedBy = "config")
    List<Licence> licences = new ArrayList<>();

    @ManyToMany(mappedBy = "configs")
    List<Admin> admins = new ArrayList<>();

    @ManyToOne Admin owner;
  }

  @Entity(name = "Email")
  static class Email extends Base {
    @Column(unique = true)
    String address;

    @ManyToOne(optional = false)
    @JoinColumn(nullable = false)
    Config config;
  }

  @Entity(name = "Theme")
  static class Theme extends Base {
    @Column(unique = true)
    String code;
  }

  @Entity(name = "Quota")
  static class Quota extends Base {
    @OneToOne
    @JoinColumn(unique = true, nullable = false)
    Config config;
  }

  @Entity(name = "Device")
  static class Device extends Base {
    @ManyToOne Config config;
  }

  @Entity(name = "Licence")
  static class Licence extends Base {
    @ManyToOne(optional = false)
    Config config;
  }

  @Entity(name = "Admin")
  static class Admin extends Base {
    @ManyToMany List<Config> configs = new ArrayList<>();
  }

  @Entity(name = "Bounce")
  static class Bounce extends Base {
    @ManyToOne(optional = false)
    Email email;
  }

  @Entity(name = "Product")
  static class Product extends Base {
    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "product_id")
    List<Item> items = new ArrayList<>();

    @OneToOne(optional = false, cascade = CascadeType.ALL)
    @JoinColumn(nullable = false)
    Theme theme;
  }

  @Entity(name = "Item")
  static class Item extends Base {}

  private static final String ADDRESSES = "SELECT address FROM Email ORDER BY 1";

  private static Email email(String address) {
    Email email = new Email();
    email.address = address;
    return email;
  }

  private static Config config(String... addresses) {
    Config config = new Config();
    Stream.of(addresses).forEach(address -> config.emails.add(email(address)));
    return config;
  }

  private static Theme theme(String code) {
    Theme theme = new Theme();
    theme.code = code;
    return theme;
  }

  private static Item item(Long id, String name) {
    Item item = new Item();
    item.id = id;
    item.name = name;
    return item;
  }

  private static Email find(Config config, String address) {
    return config.emails.stream()
        .filter(email -> email.address.equals(address))
        .findAny()
        .orElseThrow();
  }

  private static List<String> writes(Runnable call, String table) {
    return unit.jdbc().record(call).stream()
        .filter(sql -> sql.matches("(?i)(INSERT INTO|UPDATE|DELETE FROM) " + table + " .*"))
        .map(sql -> sql.substring(0, 6))
        .toList();
  }

  @Test
  void oneIsDroppedOneEditedAndOneAdded() {
    Config copy = unit.detached(unit.given(config("drop", "edit", "keep")), "emails");
    copy.emails.remove(find(copy, "drop"));
    find(copy, "edit").address = "edited";
    copy.emails.add(email("new"));
    assertThat(
            writes(
                () ->
                    assertThat(unit.persister().merge(copy))
                        .isNotSameAs(copy)
                        .isSameAs(unit.managed(copy)),
                "EMAIL"))
        .containsExactly("DELETE", "INSERT", "UPDATE");
    assertThat(unit.rows(ADDRESSES)).containsExactly("edited", "keep", "new");
    assertThat(unit.rows("SELECT $version FROM Config")).containsExactly("2");
  }

  @Test
  void anUnchangedAggregateWritesNothing() {
    Config copy = unit.detached(unit.given(config("a", "b")), "emails", "devices", "admins");
    assertThat(unit.jdbc().record(() -> unit.persister().merge(copy)))
        .allMatch(sql -> sql.startsWith("SELECT"));
  }

  @Test
  void aProductIsRebuiltFromADto() {
    Product saved = new Product();
    saved.theme = theme("t");
    saved.items.addAll(List.of(item(null, "drop"), item(null, "edit")));
    unit.given(saved);
    Product dto = new Product();
    dto.id = saved.id;
    dto.theme = saved.theme;
    dto.items.addAll(List.of(item(saved.items.get(1).id, "edited"), item(null, "new")));
    unit.persister().merge(dto);
    assertThat(unit.rows("SELECT name, product_id FROM Item ORDER BY 1"))
        .containsExactly("edited " + saved.id, "new " + saved.id);
  }

  @Test
  void membersRebuiltWithoutTheirBackReferenceKeepIt() {
    Config saved = unit.given(config("a", "b"));
    Config dto = config("renamed");
    dto.id = saved.id;
    dto.version = saved.version;
    dto.emails.get(0).id = saved.emails.get(0).id;
    unit.persister().merge(dto);
    assertThat(unit.rows("SELECT id, address FROM Email"))
        .containsExactly(saved.emails.get(0).id + " renamed");
  }

  @Test
  void replacementsMayReuseUniqueValues() {
    Config saved = config("same");
    saved.theme = theme("dark");
    saved.quota = new Quota();
    Config copy = unit.detached(unit.given(saved), "emails");
    copy.emails.set(0, email("same"));
    copy.theme = theme("dark");
    copy.quota = new Quota();
    unit.persister().merge(copy);
    assertThat(
            unit.rows(
                "SELECT e.id, c.theme_id, q.id, c.$version FROM Email e, Config c, Quota q, Theme"
                    + " t"))
        .containsExactly(copy.emails.get(0).id + " " + copy.theme.id + " " + copy.quota.id + " 2");
  }

  @Test
  void aRequiredDetailIsReplacedAfterItsSuccessorIsIn() {
    Product saved = new Product();
    saved.theme = theme("old");
    Product copy = unit.detached(unit.given(saved));
    copy.theme = theme("new");
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT code FROM Theme")).containsExactly("new");
  }

  @Test
  void aDroppedMemberThatIsNotOwnedStaysWithNull() {
    Config saved = config();
    saved.devices.add(new Device());
    saved.admins.add(new Admin());
    Config copy = unit.detached(unit.given(saved), "devices", "admins");
    copy.devices.clear();
    copy.admins.set(0, unit.given(new Admin()));
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT config_id FROM Device")).containsExactly("null");
    assertThat(unit.rows("SELECT admins_id FROM Admin_Config"))
        .containsExactly("" + copy.admins.get(0).id);
  }

  @Test
  void aDroppedMemberThatRequiresItsParentBlocks() {
    Config saved = config();
    saved.licences.add(new Licence());
    Config copy = unit.detached(unit.given(saved), "licences");
    copy.licences.clear();
    copy.name = "edited";
    assertThat(unit.refused(() -> unit.persister().merge(copy)))
        .isInstanceOf(RemoveBlockedException.class)
        .hasMessageContaining(
            "Licence.config is required, and they were dropped from Config.licences");
  }

  @Test
  void aDroppedMemberIsRemovedByTheRulesOfRemove() {
    Bounce bounce = new Bounce();
    bounce.email = config("a").emails.get(0);
    bounce.email.config = new Config();
    Config copy = unit.detached(unit.given(bounce).email.config, "emails");
    copy.emails.set(0, email("b"));
    assertThat(unit.refused(() -> unit.persister().merge(copy)))
        .hasMessageContaining("Bounce.email is required");
    unit.persister().onRemove(Bounce.class, "email", RemoveAction.CASCADE).merge(copy);
    assertThat(unit.rows(ADDRESSES)).containsExactly("b");
  }

  @Test
  void aReferenceIsNotOverwritten() {
    Config copy = unit.detached(unit.given(config()));
    copy.owner = unit.given(new Admin());
    copy.owner.name = "edited";
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT a.name FROM Config c JOIN Admin a ON a.id = c.owner_id"))
        .containsExactly("null");
  }

  @Test
  void aLazyCollectionNeverLoadedIsLeftAloneAfterSerialization() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(unit.detached(unit.given(config("a"))));
    }
    Config copy =
        (Config) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    copy.name = "edited";
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT c.name, e.address FROM Config c, Email e"))
        .containsExactly("edited a");
  }

  @Test
  @NotOnHibernate("a detached collection that is not loaded cannot be edited")
  void aCollectionThatWasEditedWithoutBeingLoadedIsMerged() {
    Config copy = unit.detached(unit.given(config("a")));
    copy.emails.add(email("b"));
    unit.persister().merge(copy);
    assertThat(unit.rows(ADDRESSES)).containsExactly("a", "b");
  }

  @Test
  void aNullCollectionIsLeftAlone() {
    Config copy = unit.detached(unit.given(config("a")));
    copy.emails = null;
    unit.persister().merge(copy);
    assertThat(unit.count("Email")).isEqualTo(1);
  }

  @Test
  void theSecondOfTwoEditorsFailsEvenIfTheFirstChangedOnlyAMember() {
    Config saved = unit.given(config("a"));
    Config first = unit.detached(saved, "emails");
    Config second = unit.detached(saved, "emails");
    first.emails.get(0).address = "first";
    unit.persister().merge(first);
    unit.em().clear();
    second.emails.clear();
    assertThatThrownBy(() -> unit.persister().merge(second))
        .isInstanceOf(OptimisticLockException.class)
        .hasMessageContaining(
            "has version %d, but its row has version %d", first.version, first.version + 1);
    assertThat(unit.rows(ADDRESSES)).containsExactly("first");
  }

  @Test
  void aVersionIsCheckedAgainstTheDatabaseAndNotTheCache() {
    Config copy = unit.detached(unit.given(config()));
    unit.database().execute("UPDATE Config SET version = 5");
    assertThatThrownBy(() -> unit.persister().merge(copy))
        .isInstanceOf(OptimisticLockException.class);
  }

  @Test
  void aDeletedRootIsStale() {
    Config copy = unit.detached(unit.given(config()));
    unit.persister().remove(copy);
    assertThatThrownBy(() -> unit.persister().merge(copy))
        .isInstanceOf(OptimisticLockException.class)
        .hasMessageContaining("has been deleted");
  }

  @Test
  void anIdAloneCannotTakeAnotherAggregatesMemberButNamingTheNewOwnerMovesIt() {
    Email theirs = email("mine now");
    theirs.id = unit.given(config("theirs")).emails.get(0).id;
    Config copy = unit.detached(unit.given(config()), "emails");
    copy.emails.add(theirs);
    assertThat(unit.refused(() -> unit.persister().merge(copy)))
        .hasMessageContaining("Email.config names another owner");
    theirs.config = copy;
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT address, config_id FROM Email"))
        .containsExactly("mine now " + copy.id);
  }

  @Test
  void aNewRootIsPersistedAndAManagedOneLosesWhatWasDropped() {
    Config config = config("a", "b");
    assertThat(unit.persister().merge(config)).isSameAs(config);
    config.emails.remove(0);
    unit.persister().merge(config);
    assertThat(unit.rows(ADDRESSES)).containsExactly("b");
  }
}
