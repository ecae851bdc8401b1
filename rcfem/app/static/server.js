// Requests to rcfem's own server. Every address is relative to the page, and so has its secret.

/** The server has stopped, or another has taken its place. */
export class Unreachable extends Error {}

async function send(route, body, signal) {
  const raw = body instanceof Blob;
  let response;
  try {
    response = await fetch(route, {
      method: "POST",
      headers: { "Content-Type": raw ? "application/octet-stream" : "application/json" },
      body: raw ? body : JSON.stringify(body, wellFormed),
      signal,
    });
  } catch (error) {
    throw signal?.aborted ? error : new Unreachable();
  }
  if (response.status === 403) throw new Unreachable();
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** Half of an emoji is no text, and the server would refuse the whole request for it. */
function wellFormed(_key, value) {
  return typeof value === "string" && value.toWellFormed ? value.toWellFormed() : value;
}

export async function post(route, body = {}) {
  const response = await send(route, body);
  return response.json().catch(() => {
    throw new Unreachable();
  });
}

/** Run an analysis. `hear` is given its news, and `signal` cancels it. */
export async function ask(question, hear, signal) {
  const response = await send("ask", question, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  let answer = null;
  for (;;) {
    const { value, done } = await reader.read().catch((error) => {
      throw signal.aborted ? error : new Unreachable();
    });
    if (done) break;
    const lines = value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const news of lines.map((line) => JSON.parse(line))) {
      if ("answer" in news) answer = news.answer;
      else hear(news);
    }
  }
  if (!answer) throw new Unreachable();
  return answer;
}
