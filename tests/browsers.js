// Opens each page in a frame, uses it as a reader would, and posts what it saw to test_browsers.py.

window.errors = [];

/** Waits until the test is true, and names it if it never is. */
async function until(test) {
  for (let turn = 0; turn < 1200; turn++) {
    if (test()) return;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  throw new Error(`never: ${test}`);
}

async function open(path, width = 1000) {
  const frame = Object.assign(document.createElement("iframe"), { src: path, width, height: 900 });
  document.body.replaceChildren(frame);
  await new Promise((resolve) => frame.addEventListener("load", resolve));
  const page = frame.contentDocument;
  await until(() => page.querySelector(".rr-live"));
  return page;
}

function type(field, text) {
  field.focus();
  field.value = text;
  field.dispatchEvent(new Event("input"));
}

function areaRatio(page, ...names) {
  const { data, pictures } = page.querySelector(".rr").rectreport;
  const [first, second] = names.map((name) => {
    const { width, height } = pictures[0].elements[data.names.indexOf(name)].getBBox();
    return width * height;
  });
  return first / second;
}

async function drive(seen) {
  for (const kind of ["notched", "tiles", "rectangles"]) {
    const page = await open(`${kind}/report/index.html#panel=votes&t=-1`, 700);
    [...page.querySelectorAll(".rr-tab")].at(-1).click();
    await until(() => page.location.hash === "#panel=votes");
    type(page.querySelector(".rr-find"), "texas");
    seen[kind] = {
      regions: page.querySelectorAll(".rr-player .rr-regions > *").length,
      labels: page.querySelector(".rr-player .rr-labels").textContent,
      found: page.querySelector(".rr-readout").textContent,
      overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    };
  }

  let page = await open("rectangles/report/embed/story.html");
  page.querySelector(".rr-next").click();
  await until(() => page.querySelector(".rr-stage .rr-zoomed"));
  seen.step = page.querySelector("[aria-current=step] .rr-place").textContent;

  page = await open("rectangles/report/embed/what-if.html#region=48");
  seen["texas to ohio"] = areaRatio(page, "Texas", "Ohio");
  type(page.querySelector(".rr-try-number"), "100");
  seen.typed = areaRatio(page, "Texas", "Ohio");

  page = await open("rectangles/report/embed/panels/votes.html");
  const totals = () =>
    [...page.querySelectorAll(".rr-tally .rr-swatch:not([hidden]) b")].map((it) => it.textContent);
  const before = `${totals()}`;
  await fetch("/results", { method: "POST" });
  await until(() => `${totals()}` !== before);
  seen.live = totals();
}

const seen = { errors: window.errors, agent: navigator.userAgent };
drive(seen)
  .catch((error) => seen.errors.push(`${error}`))
  .then(() => fetch("/done", { method: "POST", body: JSON.stringify(seen) }));
