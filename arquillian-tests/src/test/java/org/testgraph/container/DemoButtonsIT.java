package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.container.Browser.await;
import static org.testgraph.container.Browser.awaitAnswer;
import static org.testgraph.container.Browser.browser;
import static org.testgraph.container.Browser.button;
import static org.testgraph.container.Browser.find;
import static org.testgraph.container.Browser.mouse;
import static org.testgraph.container.Browser.moveAway;
import static org.testgraph.container.Browser.open;
import static org.testgraph.container.Browser.press;
import static org.testgraph.container.Browser.save;
import static org.testgraph.container.Browser.submit;
import static org.testgraph.container.Browser.text;
import static org.testgraph.container.Browser.type;
import static org.testgraph.container.Browser.values;

import java.util.List;
import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;
import org.openqa.selenium.support.ui.ExpectedConditions;

/** Each button of the page acts once, and on the row that the visitor saw beside it. */
@Tag("browser")
@ExtendWith({ArquillianExtension.class, Browser.class})
public class DemoButtonsIT {
  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    return Archives.demoEar();
  }

  private static final String ADDRESSES = ".address [type=text]";

  /** The ways in which one press becomes two. */
  enum Twice {
    BEFORE_THE_ANSWER {
      @Override
      void press(WebElement button) {
        browser().executeScript("arguments[0].click(); arguments[0].click()", button);
      }
    },
    /** Any button of the answer may be under the pointer, so each gets a second click. */
    JUST_AFTER_THE_ANSWER {
      @Override
      void press(WebElement button) {
        browser()
            .executeScript(
                """
                const id = arguments[0].form.id;
                new MutationObserver((changes, observer) => {
                  observer.disconnect();
                  document.querySelectorAll(`#${id} button, #${id} .primary`).forEach(each => each.click());
                }).observe(arguments[0].form.parentNode, {childList: true});
                """,
                button);
        submit(button, button::click);
      }
    },
    DOUBLE_CLICK {
      @Override
      void press(WebElement button) {
        List<?> spot =
            (List<?>)
                browser()
                    .executeScript(
                        """
                        arguments[0].scrollIntoView({block: 'nearest'});
                        const box = arguments[0].getBoundingClientRect();
                        return [box.x + box.width / 2, box.y + box.height / 2];
                        """,
                        button);
        for (int count : List.of(1, 2)) {
          mouse("mousePressed", spot.get(0), spot.get(1), count);
          mouse("mouseReleased", spot.get(0), spot.get(1), count);
          awaitAnswer();
        }
      }
    };

    abstract void press(WebElement button);

    void press(String form, String label) {
      WebElement button = button(form, label);
      browser().executeScript("window.sent = 0");
      moveAway();
      submit(button, () -> press(button));
      awaitAnswer();
      assertThat(browser().executeScript("return sent")).as("requests of " + label).isEqualTo(1L);
    }
  }

  private static String parent(String name) {
    return "parents/" + Http.send("POST", "parents", "{'name':'" + name + "'}").at("/id");
  }

  private static String config(String name) {
    String emails =
        "{'address':'a@x.org'},{'address':'b@x.org'},{'address':'c@x.org'},{'address':'d@x.org'}";
    return "configs/"
        + Http.send("POST", "configs", "{'name':'" + name + "','emails':[" + emails + "]}")
            .at("/id");
  }

  private static List<String> stored(String path, String array, String field) {
    return Http.get(path).json().getValue(array).asJsonArray().stream()
        .map(row -> row.asJsonObject().getString(field))
        .toList();
  }

  /** Sends what the button would, and keeps the answer from the page. */
  private static void pressAndLoseTheAnswer(String form, String label) {
    Object answer =
        browser()
            .executeScript(
                """
                const button = arguments[0];
                const body = new URLSearchParams(new FormData(button.form, button));
                return fetch(button.form.action, {method: 'POST', body}).then(answer => answer.status);
                """,
                button(form, label));
    assertThat(answer).isEqualTo(200L);
  }

  @ParameterizedTest
  @EnumSource
  void aButtonThatIsPressedTwiceActsOnce(Twice twice) {
    String name = twice.name();
    String config = config(name);
    open();
    browser()
        .executeScript("faces.ajax.addOnEvent(event => window.sent += event.status == 'begin')");

    type("[id='save:name']", name);
    twice.press("save", "Save in one call");
    assertThat(stored("parents", "", "name")).containsOnlyOnce(name);
    twice.press("delete", "Delete " + name + "…");
    twice.press("delete", "Delete with the hook");
    assertThat(text("#delete .outcome")).contains("Deleted " + name);

    twice.press("edit", "Edit " + name);
    twice.press("edit", "Drop address 1");
    twice.press("edit", "Add an address");
    assertThat(values(ADDRESSES)).containsExactly("b@x.org", "c@x.org", "d@x.org", "");
    twice.press("edit", "Drop address 4");
    twice.press("edit", "Save with merge");
    assertThat(stored(config, "/emails", "address"))
        .containsExactly("b@x.org", "c@x.org", "d@x.org");
  }

  @Test
  void aClickInTheSamePlaceCountsAgainAfterAPause() {
    config("Paused");
    open();
    press("edit", "Edit Paused");
    press("edit", "Drop address 1");
    WebElement next = button("edit", "Drop address 1");
    await(
        () -> {
          browser().executeScript("document.querySelector('.address button').click()");
          awaitAnswer();
          return ExpectedConditions.stalenessOf(next).apply(browser());
        });
    assertThat(values(ADDRESSES)).containsExactly("c@x.org", "d@x.org");
  }

  @Test
  void anEnterKeyThatIsHeldDownPressesNothing() {
    WebElement field = find("[id='save:name']");
    type("[id='save:name']", "Held");
    browser()
        .executeCdpCommand(
            "Input.dispatchKeyEvent",
            Map.of(
                "type",
                "keyDown",
                "key",
                "Enter",
                "text",
                "\r",
                "windowsVirtualKeyCode",
                13,
                "autoRepeat",
                true));
    awaitAnswer();
    assertThat(stored("parents", "", "name")).doesNotContain("Held");
    submit(field, () -> field.sendKeys(Keys.ENTER));
    assertThat(stored("parents", "", "name")).containsOnlyOnce("Held");
  }

  @Test
  void aLostAnswerLeadsNoButtonAstray() {
    String other = parent("Other");
    String config = config("Lost");
    open();

    type("[id='save:name']", "Once");
    pressAndLoseTheAnswer("save", "Save in one call");
    press("save", "Save in one call");
    assertThat(text("#save .outcome")).contains("Saved Once");
    assertThat(stored("parents", "", "name")).containsOnlyOnce("Once");
    press("save", "Save in one call");
    assertThat(stored("parents", "", "name")).filteredOn("Once"::equals).hasSize(2);

    press("delete", "Delete Once…");
    pressAndLoseTheAnswer("delete", "Delete Other…");
    press("delete", "Delete with the persister");
    assertThat(text("#delete .outcome")).contains("Deleted Once");
    assertThat(Http.get(other).status()).isEqualTo(200);

    press("edit", "Edit Lost");
    pressAndLoseTheAnswer("edit", "Drop address 1");
    press("edit", "Drop address 2");
    press("edit", "Save with merge");
    assertThat(stored(config, "/emails", "address"))
        .containsExactly("a@x.org", "c@x.org", "d@x.org");
  }

  @Test
  void theBannerOfACutNetworkGoesWithTheNextAnswer() {
    type("[id='save:name']", "Offline");
    ChromiumNetworkConditions cut = new ChromiumNetworkConditions();
    cut.setOffline(true);
    browser().setNetworkConditions(cut);
    try {
      button("save", "Save in one call").click();
      await(find("#lost")::isDisplayed);
    } finally {
      browser().deleteNetworkConditions();
    }
    find("[id='save:name']").sendKeys(" again");
    press("save", "Save in one call");
    assertThat(text("#save .outcome")).contains("Saved Offline again");
    assertThat(find("#lost").isDisplayed()).isFalse();
  }

  @Test
  void backShowsTheCurrentRows() {
    save("Save in one call", "Newest", "");
    WebElement link = find("footer a");
    submit(link, link::click);
    browser().navigate().back();
    assertThat(text("#parents")).contains("Newest");
    press("delete", "Delete Oak…");
    assertThat(text("#plan-title")).endsWith("Oak");
  }

  @Test
  void aButtonKeepsItsRowWhenTheListHasChangedElsewhere() {
    List<String> going = List.of(parent("Above"), parent("Higher"), config("Earlier"));
    config("Later");
    open();
    going.forEach(path -> Http.send("DELETE", path, ""));
    press("delete", "Delete Oak…");
    assertThat(text("#plan-title")).endsWith("Oak");
    press("edit", "Edit Later");
    assertThat(values("#config-name")).containsExactly("Later");

    press("edit", "Cancel");
    assertThat(browser().switchTo().activeElement().getAccessibleName()).isEqualTo("Edit Later");
    parent("Newer");
    press("delete", "Delete Swan…");
    assertThat(text("#plan-title")).endsWith("Swan");
  }
}
