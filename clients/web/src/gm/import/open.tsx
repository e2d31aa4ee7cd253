import { t } from "../../language";
import { onDemand, openDialog } from "../../ui";

const ImportScreen = onDemand(async () => (await import("./screen")).ImportScreen);

export function openImport() {
  openDialog(t("Import"), (close) => <ImportScreen close={close} />, { wide: true });
}
