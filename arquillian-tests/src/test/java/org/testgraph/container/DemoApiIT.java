package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.container.Http.get;
import static org.testgraph.container.Http.send;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.container.Http.Answer;

/** The JSON API of the EAR just as the build made it. */
@ExtendWith(ArquillianExtension.class)
public class DemoApiIT {
  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    return Archives.demoEar();
  }

  private static Answer config() {
    return send(
        "POST",
        "configs",
        "{'name':'c','emails':[{'address':'a@example.org'},{'address':'b@example.org'}]}");
  }

  private static List<String> everything() {
    return Stream.of("parents", "children", "configs", "emails")
        .map(list -> get(list + "?limit=1000").body())
        .toList();
  }

  private static Answer assertProblem(int status, Supplier<Answer> request) {
    List<String> before = everything();
    Answer answer = request.get();
    assertThat(answer.status()).as(answer.body()).isEqualTo(status);
    assertThat(answer.type()).startsWith("application/problem+json");
    assertThat(answer.at("/detail")).doesNotContain("Exception");
    assertThat(everything()).isEqualTo(before);
    return answer;
  }

  private static void assertBadField(String field, Supplier<Answer> request) {
    assertThat(assertProblem(400, request).at("/field")).isEqualTo('"' + field + '"');
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "?via=hook"})
  void aDeletedParentsChildrenAreStillListed(String way) {
    Answer created = send("POST", "parents", "{'name':'Byron','children':[{'name':'Ada'}]}");
    assertThat(created.status()).isEqualTo(201);
    String path = "parents/" + created.at("/id");
    assertThat(get(path).body()).isEqualTo(created.body());
    Answer deleted = send("DELETE", path + way, "");
    assertThat(List.of(deleted.at("/deleted"), deleted.at("/unlinked"))).containsExactly("1", "1");
    assertThat(get("children?limit=1000").body())
        .contains(
            "{\"id\":" + created.at("/children/0/id") + ",\"name\":\"Ada\",\"parentId\":null}");
    assertProblem(404, () -> get(path));
  }

  @Test
  void aConfigIsEditedOnceForEachVersionAndDeletedWithItsEmails() {
    Answer created = config();
    String path = "configs/" + created.at("/id");
    String edit =
        "{'version':1,'name':'c','emails':[{'id':"
            + created.at("/emails/0/id")
            + ",'address':'edited@example.org'},{'address':'new@example.org'}]}";
    assertThat(send("PUT", path, edit).at("/version")).isEqualTo("2");
    assertThat(get("emails?limit=1000").body())
        .contains("edited@", "new@")
        .doesNotContain("\"id\":" + created.at("/emails/1/id") + ",");
    assertProblem(409, () -> send("PUT", path, created.body()));
    assertThat(send("DELETE", path, "").at("/deleted")).isEqualTo("3");
    assertProblem(404, () -> send("PUT", path, edit));
  }

  /** Sends the requests at the same time, and gives their answers in the requests' order. */
  private static List<Answer> atOnce(int requests, IntFunction<Answer> request) {
    ExecutorService threads = Executors.newFixedThreadPool(requests);
    try {
      List<CompletableFuture<Answer>> answers =
          IntStream.range(0, requests)
              .mapToObj(i -> CompletableFuture.supplyAsync(() -> request.apply(i), threads))
              .toList();
      return answers.stream().map(CompletableFuture::join).toList();
    } finally {
      threads.shutdown();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          parents | {'name':'p'}                                | ``        | 1 | 0
          parents | {'name':'p','children':[{'name':'c'}]}      | ``        | 1 | 1
          parents | {'name':'p','children':[{'name':'c'}]}      | ?via=hook | 1 | 1
          configs | {'name':'c','emails':[{'address':'a@b.c'}]} | ``        | 2 | 0
          """)
  void ofFourDeletesOfOneRowJustOneClaimsIt(
      String list, String graph, String everyOtherWay, String deleted, String unlinked) {
    for (int round = 0; round < 5; round++) {
      String path = list + "/" + send("POST", list, graph).at("/id");
      List<Answer> answers = atOnce(4, i -> send("DELETE", path + everyOtherWay.repeat(i % 2), ""));
      assertThat(answers).extracting(Answer::status).containsExactlyInAnyOrder(200, 404, 404, 404);
      assertThat(answers)
          .filteredOn(answer -> answer.status() == 200)
          .flatMap(answer -> List.of(answer.at("/deleted"), answer.at("/unlinked")))
          .containsExactly(deleted, unlinked);
      assertThat(get(path).status()).isEqualTo(404);
    }
  }

  @Test
  void aDeleteThatRacesAnEditCountsTheEmailsThatWereLeft() {
    for (int round = 0; round < 5; round++) {
      String path = "configs/" + config().at("/id");
      String edit = "{'version':1,'name':'c','emails':[]}";
      List<Answer> answers =
          atOnce(2, i -> i == 0 ? send("PUT", path, edit) : send("DELETE", path, ""));
      assertThat(answers.get(1).status()).as(answers.get(1).body()).isEqualTo(200);
      assertThat(answers.get(0).status() + " " + answers.get(1).at("/deleted"))
          .isIn("200 1", "404 3");
    }
  }

  @Test
  void ofEightEditorsOfOneVersionJustOneWins() {
    Answer created = config();
    String edit = "{'version':1,'name':'c','emails':[{'address':'e%d@example.org'}]}";
    List<Integer> statuses =
        atOnce(8, i -> send("PUT", "configs/" + created.at("/id"), edit.formatted(i))).stream()
            .map(Answer::status)
            .toList();
    assertThat(statuses).containsOnly(200, 409).containsOnlyOnce(200);
    assertThat(get("configs/" + created.at("/id")).json().getValue("/emails").asJsonArray())
        .hasSize(1);
  }

  @Test
  void anEmailIdThatIsAnotherConfigsUnknownOrRepeatedIsRefused() {
    Answer mine = config();
    String own = mine.at("/emails/0/id");
    for (String id : List.of(config().at("/emails/0/id"), "987654", own)) {
      assertBadField(
          "emails[1].id",
          () ->
              send(
                  "PUT",
                  "configs/" + mine.at("/id"),
                  "{'version':1,'name':'x','emails':[{'id':"
                      + own
                      + ",'address':'a@b.c'},{'id':"
                      + id
                      + ",'address':'a@b.c'}]}"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          POST | parents   | {'name':                                                | body
          POST | parents   | {'name':'a'} {}                                         | body
          POST | parents   | []                                                      | body
          POST | parents   | ``                                                      | body
          POST | parents   | {}                                                      | name
          POST | parents   | {'name':' '}                                            | name
          POST | parents   | {'name':7}                                              | name
          POST | parents   | {'name':'a','name':'b'}                                 | name
          POST | parents   | {'name':'a\\u0000b'}                                    | name
          POST | parents   | {'name':'a','children':{}}                              | children
          POST | parents   | {'name':'a','children':[{'name':'b'},null]}             | children[1]
          POST | parents   | {'name':'a','children':[{'name':'b'},{}]}               | children[1].name
          POST | configs   | {'name':'a','emails':[{'address':'nobody'}]}            | emails[0].address
          POST | configs   | {'name':'a','emails':[{'id':1,'address':'a@b.c'}]}      | emails[0].id
          PUT  | configs/1 | {'name':'a','emails':[]}                                | version
          PUT  | configs/1 | {'version':1e999,'name':'a','emails':[]}                | version
          PUT  | configs/1 | {'version':1,'name':'a'}                                | emails
          PUT  | configs/1 | {'id':2,'version':1,'name':'a','emails':[]}             | id
          GET  | emails?limit=0      | ``                                            | limit
          GET  | parents?offset=-1   | ``                                            | offset
          DELETE | parents/1?via=sql | ``                                            | via
          """)
  void badInputNamesTheField(String method, String path, String body, String field) {
    assertBadField(field, () -> send(method, path, body));
  }

  @Test
  void overlongAndOversizedInputIsRefused() {
    assertBadField("name", () -> send("POST", "parents", "{'name':'" + "x".repeat(101) + "'}"));
    assertBadField(
        "emails[0].address",
        () ->
            send(
                "POST",
                "configs",
                "{'name':'a','emails':[{'address':'" + "a.".repeat(100_000) + "a@b.c'}]}"));
    assertBadField("body", () -> send("POST", "parents", "{'name':" + "[".repeat(100_000)));
    assertProblem(400, () -> send("PUT", "configs/1", "{'version':" + "9".repeat(5000) + "}"));
    assertProblem(413, () -> send("POST", "parents", "{'name':'" + "x".repeat(2 << 20) + "'}"));
  }

  @Test
  void unknownIdsMethodsAndTypesGetAProblemToo() {
    Stream.of("parents/987654", "configs/abc", "configs/99999999999999999999", "nothing")
        .forEach(path -> assertProblem(404, () -> get(path)));
    assertProblem(404, () -> send("DELETE", "configs/987654", ""));
    assertProblem(405, () -> send("DELETE", "emails", ""));
    byte[] body = "{\"name\":\"é\"}".getBytes(StandardCharsets.ISO_8859_1);
    assertProblem(415, () -> send("POST", "parents", "text/plain", body));
    assertProblem(415, () -> send("POST", "parents", "application/json;charset=martian", body));
    assertBadField("body", () -> send("POST", "parents", "application/json", body));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false,false,日本 Ζωή 🙂",
    "UTF-8,true,false,Ζωή",
    "UTF-16LE,true,false,日本",
    "UTF-16BE,true,false,日本",
    "UTF-16LE,false,true,日本",
    "windows-1251,false,true,Зоя",
    "ISO-8859-1,false,true,Zoë"
  })
  void aByteOrderMarkOrADeclaredCharsetIsHonoured(
      String charset, boolean mark, boolean declared, String name) {
    byte[] body =
        ((mark ? "\uFEFF" : "") + "{\"name\":\"" + name + "\"}").getBytes(Charset.forName(charset));
    Answer created =
        send(
            "POST", "parents", "application/json" + (declared ? "; charset=" + charset : ""), body);
    assertThat(get("parents/" + created.at("/id")).at("/name")).isEqualTo('"' + name + '"');
  }

  @Test
  void listsArePaged() {
    send(
        "POST",
        "parents",
        "{'name':'many','children':["
            + String.join(",", Collections.nCopies(150, "{'name':'c'}"))
            + "]}");
    assertThat(get("children").json().asJsonArray()).hasSize(100);
    assertThat(get("children?offset=98&limit=2").json().asJsonArray())
        .isEqualTo(get("children").json().asJsonArray().subList(98, 100));
  }
}
