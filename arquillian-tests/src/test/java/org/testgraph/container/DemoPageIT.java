package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.container.Browser.browser;
import static org.testgraph.container.Browser.button;
import static org.testgraph.container.Browser.find;
import static org.testgraph.container.Browser.open;
import static org.testgraph.container.Browser.press;
import static org.testgraph.container.Browser.resize;
import static org.testgraph.container.Browser.save;
import static org.testgraph.container.Browser.screenshot;
import static org.testgraph.container.Browser.submit;
import static org.testgraph.container.Browser.text;
import static org.testgraph.container.Browser.type;
import static org.testgraph.container.Browser.values;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;

/** What the page does and shows. */
@Tag("browser")
@ExtendWith({ArquillianExtension.class, Browser.class})
public class DemoPageIT {
  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    return Archives.demoEar();
  }

  @ParameterizedTest
  @CsvSource({"persister,Bear,persister.remove(parent)", "hook,Hare,em.remove(parent)"})
  void aParentIsSavedPreviewedAndDeletedAndItsChildrenStay(String way, String name, String code) {
    save("Save in one call", name, name + " one\n" + name + " two");
    assertThat(text("#save .outcome"))
        .contains("Saved " + name + " and 2 children", "persister.persist(parent)");
    press("delete", "Delete " + name + "…");
    assertThat(text("#plan"))
        .contains("DELETE 1 Parent", "\n  UNLINK 2 Child", "preview().remove(parent)");
    assertThat(text("#parents")).contains(name + " one");
    press("delete", "Delete with the " + way);
    assertThat(text("#delete .outcome")).contains("2 children stay", code);
    assertThat(text("#parents")).doesNotContain(name);
    assertThat(text("#orphans")).contains(name + " one", name + " two");
  }

  @Test
  void plainJpaShowsItsErrorsAndChangesNothing() throws IOException {
    save("Try with plain JPA", "Wolf", "Pup");
    assertThat(text("#save .outcome")).contains("not marked cascade PERSIST", "em.persist(parent)");
    press("delete", "Delete Oak…");
    press("delete", "Try with plain JPA");
    assertThat(text("#delete .outcome")).contains("ConstraintViolation", "FK_CHILD_PARENT_ID");
    screenshot("plain-jpa");
    assertThat(Http.get("parents").body()).contains("Oak").doesNotContain("Wolf");
  }

  @Test
  void aConfigIsEditedWhileDetached() throws IOException {
    save("Save in one call", "Fox", "Kit\nCub");
    press("delete", "Delete Oak…");
    press("edit", "Edit Alerts");
    press("edit", "Drop address 1");
    press("edit", "Add an address");
    browser().switchTo().activeElement().sendKeys("nobody");
    press("edit", "Save with merge");
    assertThat(text("#edit .outcome")).contains("Address 2 must be an email address");
    assertThat(Http.get("emails").body()).contains("ops@example.org");
    type("[aria-label='Address 2']", "team@example.org");
    WebElement field = find("[aria-label='Address 2']");
    submit(field, () -> field.sendKeys(Keys.ENTER));
    assertThat(text("#edit .outcome"))
        .contains("1 Email deleted and 1 inserted", "persister.merge(edited)");
    assertThat(Http.get("emails").body()).contains("oncall@", "team@").doesNotContain("ops@");
    resize(1400, 1280);
    screenshot("demo");
  }

  @Test
  void aSaveSaysWhatItHasChanged() {
    String path =
        "configs/"
            + Http.send(
                    "POST",
                    "configs",
                    "{'name':'Old','emails':[{'address':'a@b.c'},{'address':'d@e.f'}]}")
                .at("/id");
    open();
    press("edit", "Edit Old");
    press("edit", "Save with merge");
    assertThat(text("#edit .outcome p"))
        .isEqualTo("Nothing was changed, so Old stays at version 1.");

    press("edit", "Edit Old");
    type("[aria-label='Address 2']", "g@h.i");
    press("edit", "Save with merge");
    assertThat(text("#edit .outcome p")).isEqualTo("Saved Old as version 2, with 1 Email changed.");

    press("edit", "Edit Old");
    type("#config-name", " ");
    type("[aria-label='Address 2']", "j@k.l");
    press("edit", "Save with merge");
    assertThat(text("#edit .outcome p")).isEqualTo("The name must not be empty.");
    type("#config-name", "\"New\" <b>");
    press("edit", "Drop address 1");
    press("edit", "Save with merge");
    assertThat(text("#edit .outcome p"))
        .isEqualTo(
            "Saved \"New\" <b> as version 3, with its name changed from Old, 1 Email changed and 1"
                + " deleted.");
    assertThat(Http.get(path).body()).contains("New", "j@k.l").doesNotContain("a@b.c");
    Http.send("DELETE", path, "");
  }

  @Test
  void noListStopsShort() {
    String children = String.join(",", Collections.nCopies(25, "{'name':'Stray'}"));
    List<String> paths = new ArrayList<>();
    try {
      for (int i = 0; i < 101; i++) {
        paths.add("configs/" + Http.send("POST", "configs", "{'name':'Listed'}").at("/id"));
      }
      for (int i = 0; i < 23; i++) {
        String parent = "{'name':'Listed','children':[" + (i == 0 ? children : "") + "]}";
        paths.add("parents/" + Http.send("POST", "parents", parent).at("/id"));
      }
      Http.send("DELETE", paths.remove(101), "");
      open();
      assertThat(text("#configs").lines().filter(line -> line.startsWith("Listed"))).hasSize(101);
      assertThat(text("#parents").lines().filter("Listed"::equals)).hasSize(22);
      assertThat(text("#orphans").lines().filter("Stray"::equals)).hasSize(25);
    } finally {
      paths.forEach(path -> Http.send("DELETE", path, ""));
    }
  }

  @Test
  void theHookIsShownAndEachLineOfCodeFitsItsBox() {
    assertThat(text("#hook")).contains("@EntityListeners(PreRemoveHook.class)");
    save("Save in one call", "Lynx", "Kitten");
    press("delete", "Delete Lynx…");
    press("delete", "Try with plain JPA");
    // 340 is a small phone. At 800 and 1190, two and three columns are at their narrowest.
    for (int width : List.of(340, 800, 1190, 1400)) {
      resize(width, 900);
      assertThat(
              (List<?>)
                  browser()
                      .executeScript(
                          """
                          return [...document.querySelectorAll('main .code code')].map(code => {
                            const lines = code.clientHeight / parseFloat(getComputedStyle(code).lineHeight);
                            const wraps = Math.round(lines) != code.textContent.trim().split('\\n').length;
                            return wraps || code.scrollWidth > code.clientWidth ? code.textContent : 'fits';
                          })
                          """))
          .as("at " + width)
          .isEqualTo(Collections.nCopies(4, "fits"));
    }
  }

  @Test
  void aStaleEditIsReadAgainAndItsTextIsNotLost() throws IOException {
    String path =
        "configs/"
            + Http.send("POST", "configs", "{'name':'Ours','emails':[{'address':'a@b.c'}]}")
                .at("/id");
    open();
    press("edit", "Edit Ours");
    type("[aria-label='Address 1']", "mine@example.org");
    Http.send("PUT", path, "{'version':1,'name':'Theirs','emails':[{'address':'t@example.org'}]}");
    press("edit", "Save with merge");
    screenshot("stale");
    press("edit", "Read it again");
    assertThat(values("#editor [type=text]")).containsExactly("Theirs", "t@example.org");
    assertThat(text("#edit .outcome")).contains("Ours", "mine@example.org");
    press("edit", "Save with merge");
    assertThat(text("#edit .outcome")).contains("Theirs stays at version 2");

    press("edit", "Edit Theirs");
    Http.send("DELETE", path, "");
    press("edit", "Save with merge");
    assertThat(text("#edit")).contains("There is no Config");
    assertThat(values("#editor [type=text]")).containsExactly("Theirs", "t@example.org");
  }

  @Test
  void aChangeMadeElsewhereMeanwhileIsReported() {
    Http.Answer config = Http.send("POST", "configs", "{'name':'Shared'}");
    String parent = Http.send("POST", "parents", "{'name':'Ghost'}").at("/id");
    open();
    press("edit", "Edit Shared");
    Http.send("PUT", "configs/" + config.at("/id"), "{'version':1,'name':'Theirs','emails':[]}");
    Http.send("DELETE", "parents/" + parent, "");
    press("edit", "Save with merge");
    press("delete", "Delete Ghost…");
    Http.send("DELETE", "configs/" + config.at("/id"), "");
    assertThat(text("#edit .outcome")).contains("has changed since you read it");
    assertThat(text("#delete .outcome")).contains("There is no Parent");
  }

  @Test
  void itWorksByKeyboardAlone() {
    find("[id='save:name']").sendKeys(Keys.chord(Keys.CONTROL, "a"), "Keys");
    tabToAndPress("Save in one call");
    tabToAndPress("Delete Keys…");
    assertThat(browser().switchTo().activeElement().getDomAttribute("id")).isEqualTo("plan");
    tabToAndPress("Delete with the persister");
    assertThat(browser().switchTo().activeElement().getText()).contains("Deleted Keys");
  }

  private static void tabToAndPress(String name) {
    for (int tabs = 0;
        !browser().switchTo().activeElement().getAccessibleName().equals(name);
        tabs++) {
      assertThat(tabs).as("tabs to " + name).isLessThan(5);
      browser().switchTo().activeElement().sendKeys(Keys.TAB);
    }
    WebElement button = browser().switchTo().activeElement();
    submit(button, () -> button.sendKeys(Keys.ENTER));
  }

  @Test
  void namesAreTextAndFitANarrowScreenAndNothingComesFromElsewhere() throws IOException {
    resize(340, 2000);
    String name = "<img src=x> Ζωή ]]>" + "W".repeat(60);
    save("Save in one call", name, "<b>bold</b>");
    press("delete", "Delete " + name + "…");
    assertThat(text("#parents")).contains(name, "<b>bold</b>");
    assertThat(browser().findElements(By.cssSelector("main img, main b"))).isEmpty();
    assertThat((Long) browser().executeScript("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(340);
    assertThat(
            (List<?>)
                browser()
                    .executeScript(
                        "return performance.getEntriesByType('resource').map(entry => entry.name)"))
        .isNotEmpty()
        .allMatch(url -> url.toString().startsWith(Http.demo()));
    press("edit", "Edit Alerts");
    screenshot("narrow");
    press("delete", "Delete with the hook");
    save("Save in one call", " ", "");
    assertThat(text("#save .outcome")).contains("name must not be empty");
  }

  @Test
  void anExpiredPageSaysSo() {
    browser().manage().deleteAllCookies();
    find("[id='save:persist']").click();
    assertThat(
            new WebDriverWait(browser(), Duration.ofSeconds(30))
                .until(ExpectedConditions.visibilityOfElementLocated(By.id("lost")))
                .getText())
        .contains("Open the demo again");
  }
}
