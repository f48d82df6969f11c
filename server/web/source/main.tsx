import { render } from "preact";

render(<a href="openapi.json">The API</a>, document.getElementById("app") as HTMLElement);
