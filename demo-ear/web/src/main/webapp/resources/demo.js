// Keeps the keyboard's place when Faces replaces a form.
(() => {
  let form = null;

  faces.ajax.addOnEvent(event => {
    if (event.status === "begin") {
      form = event.source.form.id;
      document.body.setAttribute("aria-busy", "true");
    } else if (event.status === "success") {
      document.body.removeAttribute("aria-busy");
      const replaced = document.getElementById(form);
      const empty = [...replaced.querySelectorAll(".address input[type=text]")].find(input => !input.value);
      const next = [".outcome", ".panel", "input[type=submit]"].map(selector => replaced.querySelector(selector));
      (next[0] ?? empty ?? next[1] ?? next[2])?.focus();
    }
  });

  faces.ajax.addOnError(() => {
    document.body.removeAttribute("aria-busy");
    const notice = document.getElementById("lost");
    notice.hidden = false;
    notice.focus();
  });

  // Enter in a field would otherwise press the form's first button, which drops an address.
  document.addEventListener("keydown", event => {
    const panel = event.key === "Enter" && event.target.type === "text" && event.target.closest("[data-enter]");
    if (panel) {
      event.preventDefault();
      document.getElementById(panel.dataset.enter).click();
    }
  });
})();
