// Sends each form through Faces, one at a time, and keeps the keyboard's place when the answer replaces the form.
(() => {
  /** How long after an answer a press still counts as a repeat of the press that asked for it. */
  const REPEAT_MS = 500;
  /** How far the pointer may slip between the clicks of a double click. */
  const SLIP_PX = 12;

  /** Where the pointer was last seen. */
  let pointer = null;
  /** The form and the row of the last button that was pressed. */
  let press = null;
  /** When the last answer came, and where the pointer was then. Null once the visitor moves on from there. */
  let answer = null;

  const isWaiting = () => document.body.hasAttribute("aria-busy");

  // The answer replaces the fields, so whatever was typed into them meanwhile would be lost.
  function setWaiting(waiting) {
    document.body.ariaBusy = waiting ? "true" : null;
    for (const field of document.getElementById(press.form).querySelectorAll("input[type=text], textarea")) {
      field.readOnly = waiting;
    }
  }

  function finish(succeeded) {
    setWaiting(false);
    answer = {time: performance.now(), pointer};
    const notice = document.getElementById("lost");
    notice.hidden = succeeded;
    (succeeded ? nextPlace(document.getElementById(press.form)) : notice)?.focus();
  }

  function nextPlace(form) {
    const fields = [...form.querySelectorAll(".address input[type=text]")];
    return form.querySelector(".outcome")
      ?? fields.findLast(field => !field.value)
      ?? form.querySelector(".panel")
      ?? form.querySelector(`.rows button[value="${press.row}"]`)
      ?? form.querySelector(".rows button");
  }

  document.addEventListener("submit", event => {
    event.preventDefault();
    const {target: form, submitter: button} = event;
    press = {form: form.id, row: button.closest(".panel")?.dataset.row};
    setWaiting(true);
    faces.ajax.request(button.name, null, {
      execute: form.id,
      render: `${form.id} ${form.dataset.alsoRenders ?? ""}`.trim(),
      params: {"jakarta.faces.behavior.event": "action", [button.name]: button.value},
      // Faces also reports a "success" after an error on the server, which has ended the wait by then.
      onevent: ({status}) => status === "success" && isWaiting() && finish(true),
      onerror: () => finish(false),
    });
  });

  // A quick answer puts another button under the pointer before the second click of a double click.
  // Enter, on a button or in a field, also comes here as a click.
  document.addEventListener("click", event => {
    const repeats = answer && (event.detail > 1 || event.timeStamp < answer.time + REPEAT_MS);
    if (event.target.type === "submit" && (isWaiting() || repeats)) {
      event.preventDefault();
    }
  });

  for (const type of ["pointermove", "pointerdown"]) {
    document.addEventListener(type, ({screenX: x, screenY: y}) => {
      pointer = {x, y};
      if (!answer?.pointer || Math.hypot(x - answer.pointer.x, y - answer.pointer.y) > SLIP_PX) {
        answer = null;
      }
    });
  }

  document.addEventListener("keydown", event => {
    if (event.key === "Enter" && event.repeat && event.target.matches("input, button")) {
      event.preventDefault();
    } else if (event.key !== "Enter" && event.key !== " ") {
      answer = null;
    }
  });

  document.addEventListener("input", () => {
    answer = null;
  });
})();
