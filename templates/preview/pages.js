// A PDF's description in; its pages on the screen out.
// Each page keeps its box from one version to the next, so the scroll position stays. Only pages
// near the screen hold a picture, and a new picture is decoded before it replaces the old one.

import { element } from "./panel.js";

const SVG = "http://www.w3.org/2000/svg";
const MOST_PIXELS = 4800;
const view = document.getElementById("pages");
const boxes = view.children;

let shown = null;
let wanted = null;
let zoom = 1;
let filling = false;
let place = JSON.parse(sessionStorage.getItem("place")) ?? [0, 0];

export const isShown = (pages) => pages?.id === shown?.id;

export async function showPages(pages) {
  if (!pages || pages.id === wanted?.id) return;
  wanted = pages;
  const visible = near(0).filter((index) => index < pages.sizes.length);
  const pictures = await Promise.all(visible.map((index) => picture(pages, index)));
  if (wanted !== pages) return;
  shown = pages;
  layOut(pages.sizes);
  for (const box of boxes) box.replaceChildren();
  visible.forEach((index, n) => pictures[n] && boxes[index].append(pictures[n]));
  fill().then(() => addText(pages));
}

export function jumpTo(criterion) {
  if (!shown || !Object.hasOwn(shown.criteria, criterion) || !shown.criteria[criterion]) return;
  const [number, down] = shown.criteria[criterion];
  const box = boxes[number - 1];
  view.scrollTop = box.offsetTop + down * box.offsetHeight - view.clientHeight / 5;
  const pointer = element("div", "pointer");
  pointer.style.top = `${100 * down}%`;
  view.querySelector(".pointer")?.remove();
  box.append(pointer);
}

export function zoomBy(factor) {
  zoom = Math.min(3, Math.max(0.4, zoom * factor));
  view.style.setProperty("--zoom", zoom);
  returnToPlace();
  view.scrollLeft = (view.scrollWidth - view.clientWidth) / 2;
}

function layOut(sizes) {
  const first = !boxes.length;
  while (boxes.length > sizes.length) view.lastChild.remove();
  while (boxes.length < sizes.length) view.append(element("section", "page"));
  sizes.forEach(([width, height], index) => {
    boxes[index].ariaLabel = `Page ${index + 1} of ${sizes.length}`;
    boxes[index].style.aspectRatio = `${width} / ${height}`;
    boxes[index].style.setProperty("--share", width / sizes[0][0]);
  });
  if (first) returnToPlace();
}

// The pages within so many screens of the visible part, nearest first.
function near(screens) {
  const middle = view.scrollTop + view.clientHeight / 2;
  const distance = ({ offsetTop, offsetHeight }) =>
    Math.max(offsetTop - middle, middle - offsetTop - offsetHeight);
  return [...boxes]
    .map((box, index) => [distance(box), index])
    .filter(([away]) => away < view.clientHeight * (screens + 0.5))
    .sort(([a], [b]) => a - b)
    .map(([, index]) => index);
}

function address(pages, index) {
  const pixels = Math.round(boxes[index].getBoundingClientRect().width * devicePixelRatio);
  return `/pages/${pages.id}/${index + 1}-${Math.min(Math.max(pixels, 10), MOST_PIXELS)}.png`;
}

async function picture(pages, index) {
  const image = new Image();
  image.alt = "";
  image.src = address(pages, index);
  return image.decode().then(() => image, () => null);
}

// One picture at a time, so that fast scrolling queues nothing.
async function fill() {
  if (filling || !shown) return;
  filling = true;
  const failed = new Set();
  const held = (index) => boxes[index].querySelector("img");
  const lacks = (index) => {
    const needed = address(shown, index);
    return held(index)?.getAttribute("src") !== needed && !failed.has(needed);
  };
  for (let index; (index = near(1.5).find(lacks)) !== undefined; ) {
    const [pages, asked] = [shown, address(shown, index)];
    const image = await picture(pages, index);
    if (!image) failed.add(asked);
    if (!image || pages !== shown) continue;
    held(index)?.remove();
    boxes[index].prepend(image);
  }
  const kept = new Set(near(5));
  [...boxes].forEach((_, index) => kept.has(index) || held(index)?.remove());
  filling = false;
}

// Unseen text over each picture, for finding, copying and reading aloud.
async function addText(pages) {
  for (const index of near(Infinity)) {
    const lines = await fetch(`/pages/${pages.id}/${index + 1}.json`)
      .then((response) => response.json())
      .catch(() => null);
    if (!lines || pages !== shown) return;
    const layer = shape("svg", { viewBox: `0 0 ${pages.sizes[index].join(" ")}`, role: "none" });
    for (const [words, x, bottom, width, height] of lines) {
      const size = Math.min(height, 24) * 0.8;
      // All of an equation's text is reported to lie in its first few glyphs.
      const least = Math.min(words.length * size * 0.3, pages.sizes[index][0] - x);
      const fitted = { textLength: Math.max(width, least, 1), lengthAdjust: "spacingAndGlyphs" };
      const line = shape("text", { x, y: bottom - size / 3, "font-size": size, ...fitted });
      line.textContent = words;
      layer.append(line);
    }
    boxes[index].querySelector("svg")?.remove();
    boxes[index].append(layer);
  }
}

function shape(tag, attributes) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// The place is a page and a share of its height, which outlast a zoom, a resize and a reload.
function notePlace() {
  const index = Math.max(0, [...boxes].findLastIndex((box) => box.offsetTop <= view.scrollTop));
  if (!boxes[index]) return;
  place = [index, (view.scrollTop - boxes[index].offsetTop) / boxes[index].offsetHeight];
  sessionStorage.setItem("place", JSON.stringify(place));
}

function returnToPlace() {
  const box = boxes[Math.min(place[0], boxes.length - 1)];
  if (box) view.scrollTop = box.offsetTop + place[1] * box.offsetHeight;
  fill();
}

function followDensity() {
  const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  density.addEventListener("change", followDensity, { once: true });
  fill();
}

view.addEventListener("scroll", () => {
  notePlace();
  fill();
});
new ResizeObserver(returnToPlace).observe(view);
followDensity();
view.focus();
