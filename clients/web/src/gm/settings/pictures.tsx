import { Image, Images, Trash2 } from "lucide-preact";
import { api } from "../../api/http";
import { useResource } from "../../api/use-resource";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Avatar, confirm, IconButton, Loaded, Panel, VirtualList } from "../../ui";

/** What has been uploaded, so that the GM can make room or take a picture down. */
export function Pictures() {
  const world = useWorld();
  const pictures = useResource(`${world.path}/pictures`);
  const users = new Map<string | null, string>();
  for (const { name, avatar_url } of [
    ...world.list("items"),
    ...world.list("places"),
    ...world.list("sheets"),
  ])
    users.set(avatar_url, name);
  for (const { identity } of world.list("items"))
    if (identity?.avatar_url) users.set(identity.avatar_url, identity.name);
  for (const { display_name, images } of world.list("item_definitions"))
    for (const { image_url } of images) users.set(image_url, display_name);
  const remove = async (id: string) => {
    if (!(await confirm(t("Delete this picture?"), t("Rolling back does not bring it back."), t("Delete"))))
      return;
    await api.delete(`${world.path}/pictures/${id}`);
    pictures.reload();
  };
  return (
    <Panel title={t("Uploaded pictures")} icon={Images}>
      <Loaded resource={pictures}>
        {({ items }) =>
          items.length ? (
            <VirtualList label={t("Pictures")} rows={items} rowKey={({ id }) => id}>
              {({ id, url, size }) => (
                <div class="row grow">
                  <Avatar name="" url={url} icon={Image} />
                  <a class="grow truncate" href={url} target="_blank" rel="noopener">
                    {users.get(url) ?? t("Not in use")}
                  </a>
                  <span class="muted">{t("{text} KiB", { text: Math.ceil(size / 1024) })}</span>
                  <IconButton icon={Trash2} label={t("Delete picture")} onClick={() => remove(id)} />
                </div>
              )}
            </VirtualList>
          ) : (
            <p class="muted">{t("None yet. Characters, places and items each take one.")}</p>
          )
        }
      </Loaded>
    </Panel>
  );
}
