import { Image, Images, Trash2 } from "lucide-preact";
import { api } from "../../api/http";
import { useResource } from "../../api/use-resource";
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
    if (!(await confirm("Delete this picture?", "Rolling back does not bring it back.", "Delete"))) return;
    await api.delete(`${world.path}/pictures/${id}`);
    pictures.reload();
  };
  return (
    <Panel title="Uploaded pictures" icon={Images}>
      <Loaded resource={pictures}>
        {({ items }) =>
          items.length ? (
            <VirtualList label="Pictures" rows={items} rowKey={({ id }) => id}>
              {({ id, url, size }) => (
                <div class="row grow">
                  <Avatar name="" url={url} icon={Image} />
                  <a class="grow truncate" href={url} target="_blank" rel="noopener">
                    {users.get(url) ?? "Not in use"}
                  </a>
                  <span class="muted">{Math.ceil(size / 1024)} KiB</span>
                  <IconButton icon={Trash2} label="Delete picture" onClick={() => remove(id)} />
                </div>
              )}
            </VirtualList>
          ) : (
            <p class="muted">None yet. Characters, places and items each take one.</p>
          )
        }
      </Loaded>
    </Panel>
  );
}
